import { createRequire } from 'node:module';

// A bundler puts its own `require` in place of the global one, and leaves this one to Node.
const { cache, extensions } = createRequire(process.execPath);

/** False under a loader that is not Node's, such as Jest's. */
export const canWatchModules = typeof extensions['.js'] === 'function';

/** The exports of the loaded CommonJS modules whose paths match. Those that ES modules import are among them. */
export function loadedModules(path: RegExp): unknown[] {
  return Object.getOwnPropertyNames(cache)
    .filter((file) => path.test(file))
    .map((file) => cache[file]?.exports);
}

/** From now on, calls `listener` with the exports of each matching module, before its importer gets them. */
export function watchModules(path: RegExp, listener: (exports: unknown) => void): void {
  const load = extensions['.js'];
  extensions['.js'] = function (module, file) {
    const result: unknown = load.call(this, module, file);
    if (path.test(file)) listener(module.exports);
    return result;
  };
}
