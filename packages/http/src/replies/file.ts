import { describeValue } from '@tramline/core';
import { basename, isAbsolute, normalize, resolve, sep } from 'node:path';
import type { ActiveRequest } from '../chain/stage';
import type { Context } from '../contracts/context';
import { Reply, SEND } from '../contracts/reply';
import { HttpError } from '../errors/http-error';
import { BadRequestError, ForbiddenError, NotFoundError } from '../errors/status-errors';
import { transferFile, type TransferError } from '../express/file-transfer';
import { attachmentOf, type HeaderValue } from '../express/response-headers';
import { findBelow } from '../files/find-file';
import { isFolders, resolveFolders, type Folders } from '../files/folders';
import { MAX_AGE_FORMS, maxAgeSeconds } from '../formats/max-age';

/** What `file()` takes. */
export interface FileOptions {
  /** The folder that the path is relative to and cannot leave, or several that are tried in turn. */
  root?: Folders;
  /** Has the browser save the file: under its own name, or under this one. */
  download?: boolean | string;
  /** For Cache-Control: milliseconds, or text such as `'1d'`. Default 0. */
  maxAge?: number | string;
  /** Adds `immutable` to Cache-Control. */
  immutable?: boolean;
  /** A name that starts with a dot is 404 (`ignore`, the default), 403 (`deny`), or served (`allow`). */
  dotfiles?: 'allow' | 'deny' | 'ignore';
  /** Sent only if the file is. */
  headers?: Readonly<Record<string, HeaderValue>>;
}

const DOTS_ADVICE =
  'file() refused a path with ".." in it, which could be a client\'s. Give the folder as root, where ".." is allowed.';

const noSuchFile = (): HttpError => new NotFoundError('There is no such file.');

class FileReply extends Reply {
  readonly #path: string;
  readonly #options: FileOptions;

  constructor(path: string, options: FileOptions) {
    super();
    this.#path = path;
    this.#options = options;
  }

  async [SEND](ctx: ActiveRequest): Promise<void> {
    const { res } = ctx;
    const { download, headers } = this.#options;
    const path = await this.#locate(ctx);
    // The deadline may have responded meanwhile.
    if (res.headersSent) return;
    const options = {
      dotfiles: 'allow',
      index: false,
      // An error page ignores Range, because a 206 would turn the error into a success.
      acceptRanges: res.statusCode === 200,
      headers: {
        ...(!res.hasHeader('cache-control') && { 'Cache-Control': this.#cacheControl(ctx) }),
        ...(download && { 'Content-Disposition': attachmentOf(download === true ? basename(path) : download) }),
        ...headers,
      },
    } as const;
    const error = await new Promise<TransferError | undefined>((done) => transferFile(res, path, options, done));
    if (error && error.code !== 'ECONNABORTED') throw forClient(error);
  }

  async #locate(request: ActiveRequest): Promise<string> {
    const { root, dotfiles = 'ignore' } = this.#options;
    const path = this.#path;
    // With the u flag, only a surrogate without its partner matches.
    if (/[\0\ud800-\udfff]/u.test(path)) throw new BadRequestError('The name of the file is not valid.');
    if (/(^|[/\\])\.\.([/\\]|$)/.test(path)) {
      // Without a root, the ".." may well come from the developer, so the log explains the refusal.
      if (root === undefined) request.log('warn', DOTS_ADVICE);
      throw new ForbiddenError('The name of a file cannot have ".." in it.');
    }
    const names = normalize(path).split(sep);
    if (dotfiles !== 'allow' && names.some((name) => name !== '.' && name.startsWith('.'))) {
      throw dotfiles === 'deny' ? new ForbiddenError() : noSuchFile();
    }
    if (names.at(-1) === '') throw noSuchFile();
    if (root === undefined) return resolve(path);

    for (const folder of resolveFolders(root)) {
      const found = await findBelow(folder, names.filter(Boolean));
      if (found && !found.isFolder) return found.path;
    }
    throw noSuchFile();
  }

  /** `public` would let a shared cache hand out a protected file to anyone. */
  #cacheControl({ req, route }: Context): string {
    const { maxAge = 0, immutable } = this.#options;
    const isProtected = (route?.guards.length ?? 0) > 0 || req.headers.authorization !== undefined;
    return `${isProtected ? 'private' : 'public'}, max-age=${maxAgeSeconds(maxAge)}${immutable ? ', immutable' : ''}`;
  }
}

/**
 * Sends a file that `findBelow` has already checked. The folders above its root may have any names, even with a leading
 * dot.
 */
export function foundFile(path: string, options: FileOptions): Reply {
  return new FileReply(path, { ...options, dotfiles: 'allow' });
}

/** The errors of node:fs name paths on the server, which a filter might show. Only faults keep them, for the log. */
function forClient(error: TransferError & { headers?: HttpError['headers'] }): Error {
  const { status = 500, code, headers } = error;
  if (status === 404 || code === 'EISDIR' || code === 'ELOOP') return noSuchFile();
  return status >= 500 || error instanceof HttpError ? error : new HttpError(status, undefined, { headers });
}

/**
 * Responds with a file, with its type, an ETag and ranges. A missing one is a 404. Give `root` whenever a part of the
 * path comes from the client: neither `..` nor a link can leave it.
 *
 * @example
 * return file(name, { root: `/srv/invoices/${account.id}`, download: true });
 */
export function file(path: string, options: FileOptions = {}): Reply {
  const { root, maxAge = 0 } = options;
  if (typeof path !== 'string') throw new TypeError(`file() takes a path, not ${describeValue(path)}.`);
  if (root === undefined ? !isAbsolute(path) : !isFolders(root)) {
    throw new TypeError('file() needs an absolute path, or the path of a folder as its root.');
  }
  if (maxAgeSeconds(maxAge) === undefined) throw new TypeError(`The maxAge of file() is ${MAX_AGE_FORMS}.`);
  return new FileReply(path, options);
}
