import { isAbsolute, resolve } from 'node:path';
import { transferFile, type SendFileOptions, type TransferError } from './file-transfer';
import type { HttpResponse } from './http-response';
import { LateResponse } from './late-response';
import { attachmentOf } from './response-headers';

/** Called when a file has been sent, or has failed. After an error, the callback must send the response. */
export type SendFileCallback = (error?: TransferError) => unknown;

/** What may follow the path, each at most once and in this order. Callers fill gaps with `null` or `undefined`. */
export type FileArgument = string | SendFileOptions | SendFileCallback | null | undefined;

export function sendFile(res: HttpResponse, path: string, rest: readonly FileArgument[]): void {
  const { options, callback } = sortArguments(rest);
  if (typeof path !== 'string' || path === '') throw new TypeError('res.sendFile() takes the path of a file.');
  if (!options.root && !isAbsolute(path)) throw new TypeError('res.sendFile() needs an absolute path, or a root.');

  const late = new LateResponse(res.req);
  transferFile(res, path, options, (error) => {
    if (callback) late.callBack(() => callback(error));
    else if (error?.code === 'EISDIR') late.next();
    else if (error && error.code !== 'ECONNABORTED') late.next(error);
  });
  late.begin();
}

export function sendDownload(res: HttpResponse, path: string, rest: readonly FileArgument[]): void {
  const { name, options, callback } = sortArguments(rest);
  const others = Object.entries(options.headers ?? {}).filter(([key]) => key.toLowerCase() !== 'content-disposition');
  const headers = { ...Object.fromEntries(others), 'Content-Disposition': attachmentOf(name || path) };
  res.sendFile(options.root ? path : resolve(path), { ...options, headers }, callback);
}

function sortArguments(rest: readonly FileArgument[]): {
  name: string | undefined;
  options: SendFileOptions;
  callback: SendFileCallback | undefined;
} {
  return {
    name: rest.find((argument) => typeof argument === 'string'),
    options: rest.find((argument): argument is SendFileOptions => typeof argument === 'object' && !!argument) ?? {},
    callback: rest.find((argument) => typeof argument === 'function'),
  };
}
