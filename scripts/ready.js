// Makes any npm script work as the first command on a fresh clone: installs what is missing, then builds the
// framework and the TypeScript projects named as arguments.
const { spawnSync } = require('node:child_process');
const { statSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const changedAt = (file) => statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function runScript(script, args) {
  const { status } = spawnSync(process.execPath, [script, ...args], { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  console.log('Installing dependencies…');
  runScript(process.env.npm_execpath, ['ci', '--include=dev', '--no-audit', '--no-fund']);
}
runScript(join(__dirname, 'build.js'), process.argv.slice(2));
