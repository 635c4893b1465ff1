import { HttpError, type HttpErrorOptions } from './http-error';

/** 400: the request is malformed. */
export class BadRequestError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(400, detail, options);
  }
}

/** 401: the caller has not shown who they are. */
export class UnauthorizedError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(401, detail, options);
  }
}

/** 403: the caller may not do this. */
export class ForbiddenError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(403, detail, options);
  }
}

/** 404: there is no such thing. */
export class NotFoundError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(404, detail, options);
  }
}

/** 405: the path is known, but not with this verb. */
export class MethodNotAllowedError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(405, detail, options);
  }
}

/** 406: nothing on offer suits the Accept header. */
export class NotAcceptableError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(406, detail, options);
  }
}

/** 409: the request clashes with the current state. */
export class ConflictError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(409, detail, options);
  }
}

/** 410: it existed, and will not come back. */
export class GoneError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(410, detail, options);
  }
}

/** 413: the body or a file is over its limit. */
export class PayloadTooLargeError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(413, detail, options);
  }
}

/** 415: the body is of a type or encoding that the route does not take. */
export class UnsupportedMediaTypeError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(415, detail, options);
  }
}

/** 422: the request is well-formed, but cannot be carried out. */
export class UnprocessableEntityError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(422, detail, options);
  }
}

/** 429: the caller must slow down. */
export class TooManyRequestsError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(429, detail, options);
  }
}

/** 503: the server cannot answer for now. */
export class ServiceUnavailableError extends HttpError {
  constructor(detail?: string, options?: HttpErrorOptions) {
    super(503, detail, options);
  }
}
