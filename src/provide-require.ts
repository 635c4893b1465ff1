// Each entry imports this first. When esbuild turns CommonJS into an ES module, every `require` of one of Node's own
// modules throws, unless there is a global `require`. So one is made in that case, in which nothing could run without it.
try {
  require('node:path');
} catch {
  const { createRequire } = process.getBuiltinModule('node:module');
  const { resolve } = process.getBuiltinModule('node:path');
  globalThis.require = createRequire(resolve(process.argv[1] ?? 'bundle.mjs'));
}
