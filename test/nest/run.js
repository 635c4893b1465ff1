// node test/nest/run.js [11 | 12] [part of a file's name]
// Runs src/*.spec.ts on each major of NestJS, with the build of Tramline installed beside it as in an app. They run on
// node:test, because Nest 12 is ES modules, which Jest cannot give to CommonJS on Node 20.
const { transformFileSync } = require('@swc/core');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { promisify } = require('node:util');

const root = join(__dirname, '../..');
const MODULE_TYPES = { 11: 'commonjs', 12: 'module' };
const run = promisify(execFile);

async function installPeers(folder) {
  const stamp = join(folder, 'node_modules/.installed-lock.json');
  const lock = fs.readFileSync(join(folder, 'package-lock.json'), 'utf8');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === lock) return;
  await run('npm', ['ci', '--no-audit', '--no-fund', '--ignore-scripts', '--prefer-offline'], { cwd: folder });
  fs.writeFileSync(stamp, lock);
}

/** A copy, because through a link Tramline would load the Nest of the root. */
function installTramline(folder) {
  const target = join(folder, 'node_modules/tramline');
  fs.rmSync(target, { recursive: true, force: true });
  const workspaces = fs.readdirSync(join(root, 'packages'));
  const places = workspaces.map((name) => [join(root, 'packages', name), join(target, 'node_modules/@tramline', name)]);
  for (const [from, to] of [[root, target], ...places]) {
    for (const part of ['package.json', 'dist']) fs.cpSync(join(from, part), join(to, part), { recursive: true });
  }
  // Nest's packages have other majors of some libraries. Only those that an app shares with Tramline are the app's.
  for (const name of Object.keys(require('../../package.json').dependencies)) {
    if (/^(@|class-|reflect-metadata$)/.test(name)) continue;
    fs.symlinkSync(join(root, 'node_modules', name), join(target, 'node_modules', name), 'junction');
  }
}

function compile(folder, type, filter) {
  const [source, out] = [join(__dirname, 'src'), join(folder, 'dist')];
  fs.rmSync(out, { recursive: true, force: true });
  const files = fs.readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
  for (const file of files) {
    const { code } = transformFileSync(join(source, file), {
      sourceMaps: 'inline',
      module: { type: type === 'module' ? 'es6' : 'commonjs' },
      jsc: {
        target: 'es2022',
        parser: { syntax: 'typescript', decorators: true },
        transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: true },
      },
    });
    fs.mkdirSync(dirname(join(out, file)), { recursive: true });
    fs.writeFileSync(join(out, file.replace(/ts$/, 'js')), code);
  }
  const specs = files.filter((file) => file.endsWith('.spec.ts') && file.includes(filter));
  if (specs.length === 0) throw new Error(`No test file has "${filter}" in its name.`);
  // One process loads Nest once.
  const load = (file) => (type === 'module' ? `import '${file}';` : `require('${file}');`);
  fs.writeFileSync(join(out, 'all.js'), specs.map((file) => load(`./${file.replace(/ts$/, 'js')}`)).join('\n'));
  fs.writeFileSync(join(out, 'package.json'), JSON.stringify({ type }));
}

async function test(major, filter) {
  const folder = join(__dirname, `v${major}`);
  await installPeers(folder);
  installTramline(folder);
  compile(folder, MODULE_TYPES[major], filter);
  const args = ['--enable-source-maps', '--test-reporter=spec', 'dist/all.js'];
  const options = { cwd: folder, timeout: 1_200_000, maxBuffer: Infinity, env: { ...process.env, NODE_ENV: 'test' } };
  const result = await run(process.execPath, args, options).catch((error) => error);
  console.log(`NestJS ${major}\n${result.stdout}${result.stderr}`);
  if (result instanceof Error) process.exitCode = 1;
}

const args = process.argv.slice(2);
const majors = args[0] in MODULE_TYPES ? [args.shift()] : Object.keys(MODULE_TYPES);
for (const major of majors) void test(major, args[0] ?? '');
