const {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} = require('node:fs');
const { dirname, join, relative } = require('node:path');
const { npmArguments, runStep } = require('./run-step');

/** What build.js runs. */
const COMPILERS = ['esbuild', 'typescript'];

/** Stands in place of npm's own record, so that any other script knows that it must install the rest. */
const PARTIAL_MARK = 'node_modules/.partial';

function isPartlyInstalled(root) {
  return existsSync(join(root, PARTIAL_MARK)) && !existsSync(join(root, 'node_modules/.package-lock.json'));
}

/**
 * Installs the framework's dependencies and the compilers, at the lockfile's versions. npm cannot install a part of the
 * devDependencies, so it is run on a copy of the manifests that lists only those.
 */
async function installToRun(root) {
  const copy = join(root, '.scratch/install');
  rmSync(copy, { recursive: true, force: true });
  mkdirSync(copy, { recursive: true });
  const workspaces = readdirSync(join(root, 'packages'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => `packages/${name}`);
  for (const file of ['package-lock.json', ...workspaces.map((folder) => `${folder}/package.json`)])
    cpSync(join(root, file), join(copy, file));

  const { name, version, dependencies, devDependencies } = require(join(root, 'package.json'));
  const compilers = Object.fromEntries(COMPILERS.map((each) => [each, devDependencies[each]]));
  const manifest = { name, version, workspaces, dependencies, devDependencies: compilers };
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));

  const npmCi = npmArguments('ci', '--prefix', copy, '--include=dev', '--ignore-scripts');
  await runStep("Installing the framework's dependencies and the compiler", npmCi, root);

  rmSync(join(copy, 'node_modules/.package-lock.json'));
  rmSync(join(root, 'node_modules'), { recursive: true, force: true });
  renameSync(join(copy, 'node_modules'), join(root, 'node_modules'));
  // On Windows, npm's links to the workspaces are absolute, and would lead into the copy.
  for (const folder of workspaces) {
    const link = join(root, 'node_modules', require(join(root, folder, 'package.json')).name);
    rmSync(link);
    symlinkSync(relative(dirname(link), join(root, folder)), link, 'junction');
  }
  rmSync(copy, { recursive: true });
  writeFileSync(join(root, PARTIAL_MARK), '');
}

module.exports = { installToRun, isPartlyInstalled, PARTIAL_MARK };
