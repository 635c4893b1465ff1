import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { readManifest } from '../app/manifest';
import { CommandError } from '../command-error';
import { Changes } from '../files/changes';
import { BUILT_IN_TEMPLATES, renderTemplates } from '../files/templates';
import { paint } from '../terminal/colour';
import { withProgress } from '../terminal/progress';
import { stopSignal } from '../terminal/stop-signal';
import { dependencySpec } from './dependency-spec';
import { runNpm } from './npm';
import { packRunningCopy } from './pack-running-copy';

/** An audit would send the name tramline to the registry. `NODE_ENV=production` would leave out the compiler. */
const INSTALL = ['install', '--no-audit', '--no-fund', '--include=dev'];

const COMMONJS = { templates: 'app-cjs', type: 'commonjs', js: '', dirname: '__dirname', jest: 'jest' };
const ES_MODULES = {
  templates: 'app-esm',
  type: 'module',
  js: '.js',
  dirname: 'import.meta.dirname',
  jest: 'node --experimental-vm-modules --disable-warning=ExperimentalWarning node_modules/jest/bin/jest.js',
};

export interface NewOptions {
  esm?: boolean;
  from?: string;
  install: boolean;
  force?: boolean;
}

export async function newApp(given: string, options: NewOptions, runningCopy: string): Promise<void> {
  const root = resolve(given);
  const name = packageName(given && basename(root));
  checkVacant(root, given, options);
  const from = options.from === undefined ? undefined : dependencySpec(options.from, process.cwd(), root);
  const { templates, ...moduleValues } = options.esm ? ES_MODULES : COMMONJS;
  const signal = stopSignal();

  await Changes.allOrNothing(async (changes) => {
    const vendor = async (): Promise<string> => {
      const tarball = await withProgress('Packing Tramline', () => packRunningCopy(runningCopy, signal));
      changes.write(join(root, 'vendor', tarball.name), tarball.bytes);
      return `file:vendor/${tarball.name}`;
    };
    const { dependencies } = readManifest(runningCopy);
    const values = {
      name,
      tramline: JSON.stringify(from ?? (await vendor())),
      // With these ranges, npm installs one copy of each for the app and the framework.
      classTransformer: newestRange(dependencies!['class-transformer']!),
      classValidator: newestRange(dependencies!['class-validator']!),
      ...moduleValues,
    };
    const sources = ['app', templates].map((set) => join(BUILT_IN_TEMPLATES, set));
    for (const [file, text] of renderTemplates(sources, values)) changes.write(join(root, file), text);

    if (!options.install) return;
    for (const made of ['node_modules', 'package-lock.json']) changes.expect(join(root, made));
    await withProgress('Installing dependencies', () => runNpm(INSTALL, root, signal));
  });

  console.log(`Created ${name} in ${root}. Next:\n`);
  for (const command of nextCommands(root, options)) console.log(`  ${paint('cyan', command)}`);
}

/** The last of a range's alternatives. The others are for apps that already have an older version. */
function newestRange(range: string): string {
  return range.split('||').at(-1)!.trim();
}

function packageName(folder: string): string {
  if (!/^[a-z\d][\w. -]*$/i.test(folder)) {
    throw new CommandError(
      `${JSON.stringify(folder)} cannot name an app. Use letters, digits, spaces, ".", "-" and "_", as in my-shop.`,
    );
  }
  const name = folder.trim().toLowerCase().replace(/ +/g, '-');
  if (name === 'tramline' || name === 'node_modules') throw new CommandError(`An app cannot be named ${name}.`);
  return name;
}

function checkVacant(root: string, given: string, { force }: NewOptions): void {
  if (!existsSync(root)) return;
  if (!statSync(root).isDirectory()) throw new CommandError(`${given} exists, and is not a folder.`);
  if (!force && readdirSync(root).some((entry) => entry !== '.git')) {
    throw new CommandError(`${given} is not empty. Choose another name, or pass --force to overwrite files in it.`);
  }
}

function nextCommands(root: string, { install }: NewOptions): string[] {
  const folder = relative(process.cwd(), root);
  const quoted = /^[\w./\\-]+$/.test(folder) ? folder : `"${folder.replace(/["$`]/g, '\\$&')}"`;
  return [...(folder ? [`cd ${quoted}`] : []), ...(install ? [] : ['npm install']), 'npm run dev'];
}
