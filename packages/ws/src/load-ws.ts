let library: typeof import('ws') | undefined;

/** The ws package is loaded only for an app that has sockets. `Topics` and event streams work without it. */
export function loadWs(): typeof import('ws') {
  try {
    return (library ??= require('ws') as typeof import('ws'));
  } catch (cause) {
    // A bundler leaves a missing package alone only if `require` stands in a `try`.
    throw new Error(String((cause as Error).message).split('\n', 1)[0], { cause });
  }
}
