import type { Logger } from '@tramline/http';
import { inspect } from 'node:util';
import { logger } from '../peers';

/** Writes Tramline's lines through Nest's logger. `isLogged` tells the errors that Nest has logged by itself. */
export function nestLogger(isLogged: (error: object) => boolean): Logger {
  const text = ({ err, ...fields }: { err?: unknown }, message: string): string => {
    const pairs = Object.entries(fields).filter(([, value]) => value !== undefined);
    return [message, ...pairs.map(([name, value]) => `${name}=${inspect(value, { breakLength: Infinity })}`)].join(' ');
  };
  return {
    debug: (fields: object, message: string) => logger.debug(text(fields, message)),
    info: (fields: object, message: string) => logger.log(text(fields, message)),
    warn: (fields: object, message: string) => logger.warn(text(fields, message)),
    error(fields: { err?: unknown }, message: string) {
      const { err } = fields;
      if (err === undefined) logger.error(text(fields, message));
      else if (!isLogged(Object(err))) logger.error(text(fields, message), inspect(err));
    },
  };
}
