/** The result as the client may see it. */
export function applyOutputRules(result: unknown): unknown {
  return result;
}
