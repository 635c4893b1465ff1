const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } = require('node:fs');
const { join } = require('node:path');

/**
 * Installs the packages of a folder's lockfile when they are missing, and gives their node_modules. Each lockfile has
 * a folder of its own, which appears whole or not at all. So tests that run side by side may all call this.
 */
function installPackages(folder) {
  const manifests = ['package.json', 'package-lock.json'];
  const hash = createHash('sha256').update(readFileSync(join(folder, 'package-lock.json')));
  const installs = join(folder, 'node_modules');
  const installed = join(installs, hash.digest('hex').slice(0, 12));
  if (!existsSync(installed)) {
    mkdirSync(installs, { recursive: true });
    const partial = mkdtempSync(`${installed}-`);
    try {
      for (const name of manifests) cpSync(join(folder, name), join(partial, name));
      // Every binary is inside a package, so no install script is needed.
      const flags = ['--ignore-scripts', '--no-bin-links', '--prefer-offline', '--no-audit', '--no-fund'];
      execFileSync('npm', ['ci', '--prefix', partial, ...flags], { cwd: partial, stdio: 'pipe' });
      renameSync(partial, installed);
    } catch (error) {
      rmSync(partial, { recursive: true, force: true });
      // Another process may have been faster.
      if (!existsSync(installed)) throw error;
    }
  }
  return join(installed, 'node_modules');
}

module.exports = { installPackages };
