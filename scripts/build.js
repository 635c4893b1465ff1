// Compiles the framework, and the TypeScript projects named as arguments.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { isPartlyInstalled } = require('./install-to-run');

const root = join(__dirname, '..');

function run(script, args) {
  const { status } = spawnSync(process.execPath, [script, ...args], { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (isPartlyInstalled(root)) {
  // `npm start` has installed too little for this. ready.js installs the rest, and comes back here.
  run(join(__dirname, 'ready.js'), process.argv.slice(2));
} else {
  run(require.resolve('typescript/bin/tsc'), ['-b', '.', ...process.argv.slice(2)]);
  require('./bundle-packages').bundlePackages(root);
}
