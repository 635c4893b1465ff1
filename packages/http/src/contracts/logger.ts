/** Anything shaped like pino: each method takes an object of fields, then the message. */
export interface Logger {
  /** Only `AppLogger` writes at this level. */
  debug?(fields: object, message: string): void;
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}
