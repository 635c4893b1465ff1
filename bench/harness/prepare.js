const { execFileSync, spawnSync } = require('node:child_process');
const { existsSync, mkdtempSync, rmSync } = require('node:fs');
const { availableParallelism, tmpdir } = require('node:os');
const { join } = require('node:path');

const bench = join(__dirname, '..');
const root = join(bench, '..');
const QUIET = ['--no-audit', '--no-fund', '--ignore-scripts', '--loglevel=error'];

const npm = (cwd, ...args) => execFileSync('npm', [...args, ...QUIET], { cwd, encoding: 'utf8' });

function isInstalled(folder) {
  const { dependencies } = require(join(folder, 'package.json'));
  return Object.keys(dependencies).every((name) => existsSync(join(folder, 'node_modules', name)));
}

/** Installs the peers, installs Tramline from its tarball as a user would, and compiles the servers. */
function prepare() {
  const missing = ['wrk', 'taskset'].filter((tool) => spawnSync(tool, ['--version']).error);
  if (missing.length > 0 || availableParallelism() < 2) {
    throw new Error(
      `The benchmark needs Linux, two cores, wrk and taskset. Missing: ${missing.join(', ') || 'a core'}.`,
    );
  }
  const projects = [bench, join(bench, 'routing-controllers')];
  for (const folder of projects) if (!isInstalled(folder)) npm(folder, 'ci');

  const scratch = mkdtempSync(join(tmpdir(), 'tramline-bench-'));
  const tarball = npm(root, 'pack', '--pack-destination', scratch).trim().split('\n').at(-1);
  npm(bench, 'install', '--no-save', '--prefer-offline', join(scratch, tarball));
  rmSync(scratch, { recursive: true });
  for (const folder of projects) {
    execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', folder], { stdio: 'inherit' });
  }
}

module.exports = { prepare };
