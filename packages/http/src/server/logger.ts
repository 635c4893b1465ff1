import { isThenable } from '@tramline/core';
import type { Logger } from '../contracts/logger';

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
  const values = Object.entries(fields).filter(([, value]) => value !== undefined);
  const isText = ([name, value]: [string, unknown]): boolean => name !== 'err' && typeof value === 'string';
  const line = [message, ...values.filter(isText).map(([name, value]) => `${name}=${JSON.stringify(value)}`)].join(' ');
  try {
    // '%s' keeps a percent sign in the line from being read as a format.
    console[level]('%s', line, ...values.filter((each) => !isText(each)).map(([, value]) => value));
  } catch {
    // What was thrown cannot even be inspected.
    process.stderr.write(`${line}\n`);
  }
}
