export type Closing = readonly [code: number, reason: string];

/** Why the server closes a connection. All the codes are in IANA's registry. */
export const CLOSINGS = {
  shutdown: [1001, 'The server is shutting down.'],
  refused: [1008, 'The connection was refused.'],
  flood: [1008, 'Too many messages are waiting.'],
  fault: [1011, 'The connection could not be set up.'],
  slowReader: [1013, 'The client reads too slowly.'],
  silent: [3008, 'The client did not answer a ping.'],
} as const satisfies Record<string, Closing>;

const CODES_OF_ERRORS: Record<string, number> = {
  WS_ERR_UNSUPPORTED_MESSAGE_LENGTH: 1009,
  WS_ERR_UNSUPPORTED_DATA_PAYLOAD_LENGTH: 1009,
  WS_ERR_TOO_MANY_BUFFERED_PARTS: 1008,
  WS_ERR_INVALID_UTF8: 1007,
};

/** The code that ws has sent for one of its errors. The others are breaches of the protocol. */
export function closeCodeOf(error: NodeJS.ErrnoException): number {
  return CODES_OF_ERRORS[error.code ?? ''] ?? 1002;
}

/** ws checks these only after it has marked the connection as closing, which would leave it half closed. */
export function assertClosing(code: number, reason: string): void {
  const isReserved = [1004, 1005, 1006].includes(code);
  if (!Number.isInteger(code) || isReserved || !((code >= 1000 && code <= 1014) || (code >= 3000 && code <= 4999)))
    throw new RangeError(`${code} is not a close code that can be sent. Use 1000, or one from 4000 to 4999.`);
  if (typeof reason !== 'string' || Buffer.byteLength(reason) > 123)
    throw new RangeError('The reason for closing must be a text of at most 123 bytes.');
}
