import { inspect } from 'node:util';
import { isThenable } from '@tramline/core';
import type { Logger } from '../contracts/logger';
import { isError } from '../errors/is-error';

type Level = keyof Logger;

const ignore = (): void => {};

/** The app's logger, made so that nothing it does can fail a request or end the process. */
export function loggerOf(given: Logger | false | undefined): Required<Logger> {
  if (given === false) return { debug: ignore, info: ignore, warn: ignore, error: ignore };
  const at = (level: Level) => (fields: object, message: string) => {
    const fallBack = (failure: unknown): void => toConsole(level, { ...fields, loggerFailure: failure }, message);
    try {
      const returned: unknown = given ? given[level]?.(fields, message) : toConsole(level, fields, message);
      if (isThenable(returned)) returned.then(undefined, fallBack);
    } catch (failure) {
      fallBack(failure);
    }
  };
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}

function toConsole(level: Level, fields: object, message: string): void {
  // The later lines of a message are indented, so that none can pass for an entry of its own.
  let line = message
    .split(/\r?\n(?: {2})?/)
    .map(escapeControls)
    .join('\n  ');
  try {
    const errors: Error[] = [];
    for (const [name, value] of Object.entries(fields)) {
      if ((name === 'err' || name === 'loggerFailure') && isError(value)) errors.push(value);
      else if (value !== undefined) line += ` ${formatField(name, value)}`;
    }
    // '%s' keeps a percent sign in the line from being read as a format.
    console[level]('%s', line, ...errors);
  } catch {
    // A value cannot even be inspected.
    process.stderr.write(`${line}\n`);
  }
}

function formatField(name: string, value: unknown): string {
  const key = /^[\w.-]+$/.test(name) ? name : JSON.stringify(name);
  const text =
    typeof value === 'string'
      ? JSON.stringify(value)
      : inspect(value, { depth: 5, compact: true, breakLength: Infinity });
  return escapeControls(`${key}=${text}`);
}

/** Writes out the characters that would end a line or move a terminal's cursor. */
function escapeControls(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\p{Zl}\p{Zp}]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
