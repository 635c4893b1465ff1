import { BootError } from '@tramline/http';
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Variables } from './source';

/** What a decoder puts in place of bytes that are not text. */
const REPLACEMENT = '\uFFFD';

export function filesToRead(files: readonly string[] | undefined): readonly string[] {
  if (files) return files;
  // Python's virtual environments are often folders of this name. A secrets manager may make it a pipe.
  return statSync('.env', { throwIfNoEntry: false })?.isDirectory() === false ? ['.env'] : [];
}

/** The variables of a file. It throws a `BootError`. */
export function readVariables(file: string): Variables {
  const variables = dotenv(file).parse(readText(file));
  const damaged = Object.keys(variables).filter((name) => variables[name]!.includes(REPLACEMENT));
  if (damaged.length === 0) return variables;
  throw unreadable(file, `The value of ${damaged.join(', ')} is not UTF-8.`, 'Save the file as UTF-8.');
}

/** The text of a file, without its byte order mark and with `\n` between its lines. It throws a `BootError`. */
export function readText(file: string): string {
  const text = decode(readBytes(file));
  if (text.includes('\0')) {
    const fix = 'Save the whole file as UTF-8. In Windows PowerShell, >> adds UTF-16 to a file.';
    throw unreadable(file, 'It is not text in UTF-8 or UTF-16, or it mixes the two.', fix);
  }
  // Files that were joined have a mark at the start of each part.
  return text.replace(/\r\n?/g, '\n').replace(/^\uFEFF+/gm, '');
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === 'ENOENT'
      ? unreadable(file, `There is no file ${resolve(file)}.`, 'Make it, or take it out of files.')
      : unreadable(file, `${resolve(file)} cannot be read: ${code}.`, 'Make it a file that this user can read.');
  }
}

/** UTF-16 shows by its byte order mark, or by the zero byte of its first character. */
function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if (bytes.length % 2 === 0) {
    if ((first === 0xff && second === 0xfe) || second === 0) return bytes.toString('utf16le');
    if ((first === 0xfe && second === 0xff) || first === 0) return bytes.swap16().toString('utf16le');
  }
  return bytes.toString('utf8');
}

/** Node's own `util.parseEnv` will not do: on Node 20 it loses the variable after a line of spaces, or before a tab. */
function dotenv(file: string): typeof import('dotenv') {
  try {
    return require('dotenv') as typeof import('dotenv');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    const message = 'Reading it needs the package dotenv, which is not installed.';
    throw new BootError([{ code: 'MISSING_PACKAGE', where: file, message, fix: 'Run: npm install dotenv' }]);
  }
}

function unreadable(file: string, message: string, fix: string): BootError {
  return new BootError([{ code: 'BAD_ENV_FILE', where: file, message, fix }]);
}
