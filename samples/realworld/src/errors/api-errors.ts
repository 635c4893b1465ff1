import { Catch, HttpError, ValidationError, type Context, type Filter } from 'tramline';

export class ErrorBody {
  /** Lists of messages, by field. The one under `body`, which RealWorld requires, has them all. */
  errors!: { body: string[]; [field: string]: string[] };
}

/** Answers in RealWorld's error shape, with 422 for input that is not valid. */
@Catch(HttpError)
export class ApiErrors implements Filter {
  catch(error: HttpError, { res }: Context): ErrorBody {
    if (!(error instanceof ValidationError)) return { errors: { body: [error.message] } };

    const byField = new Map<string, string[]>();
    for (const { path, message } of error.errors) {
      const field = fieldOf(path);
      byField.set(field, [...(byField.get(field) ?? []), message]);
    }
    res.status(422);
    return { errors: { ...Object.fromEntries(byField), body: error.errors.map(({ message }) => message) } };
  }
}

/** `article.tagList[2]` is about `tagList`. */
function fieldOf(path: string): string {
  return /(\w+)(\[\d+\])*$/.exec(path)?.[1] ?? 'body';
}
