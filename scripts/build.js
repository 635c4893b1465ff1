// Compiles the framework, and the TypeScript projects named as arguments.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { buildSync } = require('esbuild');

const root = join(__dirname, '..');

const tsc = [require.resolve('typescript/bin/tsc'), '-b', '.', ...process.argv.slice(2)];
const { status } = spawnSync(process.execPath, tsc, { cwd: root, stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

// Every app loads these two at each start, and Node takes twice as long over 200 small files as over two large ones.
for (const name of ['core', 'http']) {
  const dist = join(root, 'packages', name, 'dist');
  buildSync({
    absWorkingDir: dist,
    entryPoints: ['index.js'],
    outfile: 'bundle.js',
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    sourcemap: 'linked',
  });
}
