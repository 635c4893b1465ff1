// Compiles the framework, and the TypeScript projects named as arguments.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { buildSync } = require('esbuild');

const root = join(__dirname, '..');

const tsc = [require.resolve('typescript/bin/tsc'), '-b', '.', ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, tsc, { cwd: root, stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

// Every app loads these two at each start, and Node takes much longer over 200 small files than over two large
// ones. In one scope, calls from file to file are also direct.
for (const name of ['core', 'http']) {
  buildSync({
    absWorkingDir: join(root, 'packages', name),
    entryPoints: ['src/index.ts'],
    outfile: 'dist/bundle.js',
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    sourcemap: 'linked',
    // esbuild's exports are getters on a dictionary, which V8 cannot inline on the request path.
    footer: { js: "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });" },
  });
}
