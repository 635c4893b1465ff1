/** What the harness tells every server. */
export const PORT = Number(process.env.PORT);

/** Each `wide` controller has ten routes. */
export const WIDE_CONTROLLERS = Array.from({ length: Number(process.env.ROUTES ?? 1000) / 10 }, (_, index) => index);
export const WIDE_ACTIONS = Array.from({ length: 10 }, (_, index) => index);

export function findPost(userId: number, postId: number, full: boolean): object {
  return { userId, postId, full };
}

/** The count of fields shows whether unknown ones were stripped. */
export function receiptFor(order: { email: string; lines: object[] }): object {
  return { email: order.email, lines: order.lines.length, fields: Object.keys(order.lines[0]!).length };
}
