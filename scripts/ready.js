// Makes any npm script work as the first command on a fresh clone: installs what is missing, then builds the
// framework and the TypeScript projects named as arguments. With --to-run, a fresh clone gets only what it takes to
// run a project that imports nothing but the framework.
const { spawnSync } = require('node:child_process');
const { existsSync, readdirSync, statSync } = require('node:fs');
const { join } = require('node:path');
const { parseArgs } = require('node:util');
const { installToRun, isPartlyInstalled, PARTIAL_MARK } = require('./install-to-run');
const { npmArguments, runStep } = require('./run-step');

const root = join(__dirname, '..');
const changedAt = (file) => statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isCurrent = (file) => changedAt(file) >= changedAt('package-lock.json');

/** A project that has been edited needs the whole install, to tell whether its tramline.gen.ts is still fresh. */
function isEdited(project) {
  const { status, stdout } = spawnSync('git', ['status', '--porcelain', '--', project], { cwd: root });
  if (status === 0) return stdout.length > 0;
  const sources = readdirSync(join(root, project, 'src'), { recursive: true });
  return (
    isPartlyInstalled(root) && sources.some((name) => changedAt(join(project, 'src', name)) > changedAt(PARTIAL_MARK))
  );
}

async function main() {
  const { values, positionals } = parseArgs({ options: { 'to-run': { type: 'boolean' } }, allowPositionals: true });
  // A contributor's whole install is never replaced by the partial one.
  const isFresh = !existsSync(join(root, 'node_modules')) || isPartlyInstalled(root);
  const isPartial = values['to-run'] && isFresh && !positionals.some(isEdited);

  if (isPartial) {
    if (!isCurrent(PARTIAL_MARK)) await installToRun(root);
  } else if (!isCurrent('node_modules/.package-lock.json')) {
    const npmCi = npmArguments('ci', '--include=dev');
    await runStep('Installing the dependencies and the development tools', npmCi, root);
  }
  await runStep('Building', [join(__dirname, isPartial ? 'build-to-run.js' : 'build.js'), ...positionals], root);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
