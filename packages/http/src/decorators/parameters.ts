import type { Context } from '../contracts/context';
import type { StoredFile } from '../contracts/stored-file';
import { recordParameter } from './parameter-records';
import type { ValueType } from './value-types';

/** Whether a request without the value is a 400. */
export interface Presence {
  /** Default: true for a body, false for anything else. */
  required?: boolean;
}

/** What `@UploadedFile` and `@UploadedFiles` take. */
export interface UploadOptions extends Presence {
  /** In bytes, for each file. Default: `limits.fileSize`. */
  maxSize?: number;
  /** The media types that are taken, such as `image/png` or `image/*`. Default: any. */
  types?: readonly string[];
}

/** Which of a DTO's decorators apply. */
export interface GroupSelection {
  /** Decorators that name groups apply only if one of them is listed here, in nested DTOs too. The others always do. */
  groups?: readonly string[];
}

type Options = Presence & GroupSelection;
type Named = [name: string, type?: ValueType, options?: Options] | [name: string, options: Options];
type Whole = [type?: ValueType, options?: GroupSelection] | [options: GroupSelection];

/**
 * A parameter of the path, converted to its type. Without a name, all of them.
 *
 * @example
 * @Get('/users/:id')
 * one(@Param('id') id: number) {}
 */
export function Param(...given: [name: string, type?: ValueType] | Whole): ParameterDecorator {
  return recordParameter(Param, { source: 'path', given });
}

/**
 * A value of the query, converted to its type, and optional unless `required`. Without a name, the query as a DTO.
 *
 * @example
 * list(@Query('limit') limit: number = 20, @Query('tag', [String]) tags: string[] = []) {}
 */
export function Query(...given: Named | Whole): ParameterDecorator {
  return recordParameter(Query, { source: 'query', given });
}

/**
 * A header, converted to its type, and optional unless `required`. Without a name, all of them.
 *
 * @example
 * pay(@Headers('Idempotency-Key', Uuid, { required: true }) key: string) {}
 */
export function Headers(...given: Named | Whole): ParameterDecorator {
  return recordParameter(Headers, { source: 'header', given });
}

/**
 * A cookie, converted to its type, and optional unless `required`. Without a name, all of them.
 *
 * @example
 * home(@Cookie('theme') theme: string = 'light') {}
 */
export function Cookie(...given: Named | Whole): ParameterDecorator {
  return recordParameter(Cookie, { source: 'cookie', given });
}

/**
 * The body, checked against its type, and required unless `required: false`.
 *
 * @example
 * create(@Body() order: NewOrder) {}
 * update(@Body(User, { groups: ['update'] }) changes: User) {}
 * addAll(@Body([Line]) lines: Line[]) {}
 */
export function Body(...given: [type?: ValueType, options?: Options] | [options: Options]): ParameterDecorator {
  return recordParameter(Body, { source: 'body', given });
}

/** The body's bytes as a Buffer, such as for checking a webhook's signature. */
export function RawBody(): ParameterDecorator {
  return recordParameter(RawBody, { source: 'raw-body' });
}

/** A file of a multipart request. It is removed when the request ends. */
export type UploadedFile = StoredFile;

/**
 * The file that was sent in a multipart field, optional unless `required`.
 *
 * @example
 * upload(@UploadedFile('avatar', { types: ['image/*'], required: true }) avatar: UploadedFile) {}
 */
export function UploadedFile(name: string, options?: UploadOptions): ParameterDecorator {
  return recordParameter(UploadedFile, { source: 'upload', name, many: false, options });
}

/** All the files that were sent in a multipart field. The list may be empty, unless `required`. */
export function UploadedFiles(name: string, options?: UploadOptions): ParameterDecorator {
  return recordParameter(UploadedFiles, { source: 'upload', name, many: true, options });
}

/** The client's address: `req.ip`, which respects `trustProxy`. */
export function Ip(): ParameterDecorator {
  return recordParameter(Ip, { source: 'ip' });
}

/** The `HttpRequest`. */
export function Req(): ParameterDecorator {
  return recordParameter(Req, { source: 'req' });
}

/** The `HttpResponse`. The handler's result is still sent, unless it has begun to respond or `manual` is set. */
export function Res(options: { manual?: boolean } = {}): ParameterDecorator {
  return recordParameter(Res, { source: 'res', manual: options.manual === true });
}

/** The request's `Context`. */
export function Ctx(): ParameterDecorator {
  return recordParameter(Ctx, { source: 'ctx' });
}

/**
 * What the `@ResolveParam` resolver of a path parameter found.
 *
 * @example
 * @Get('/users/:user')
 * @ResolveParam('user', FindUser)
 * one(@ResolvedParam('user') user: User) {}
 */
export function ResolvedParam(name: string): ParameterDecorator {
  return recordParameter(ResolvedParam, { source: 'resolved', name });
}

/**
 * Makes a parameter decorator. `read` is given the context and the decorator's arguments, and may be async.
 *
 * @example
 * const Local = createParamDecorator((ctx, name: string) => ctx.locals[name]);
 * profile(@Local('user') user: User) {}
 */
export function createParamDecorator<Args extends unknown[]>(
  read: (ctx: Context, ...args: Args) => unknown,
): (...args: Args) => ParameterDecorator {
  return function decorator(...args) {
    return recordParameter(decorator as () => unknown, { source: 'custom', read: (ctx) => read(ctx, ...args) });
  };
}
