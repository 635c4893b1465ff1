import { Catch, HttpError, Injectable, type Filter } from 'tramline';

/** To use it, put `@UseFilters({{Name}}Filter)` on a controller or a method. */
@Catch(HttpError)
@Injectable()
export class {{Name}}Filter implements Filter {
  /** The result is sent with the error's status. */
  catch(error: HttpError): object {
    return { status: error.status, message: error.message };
  }
}
