import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { PACKAGE_MANAGERS, packageManagerNamed, runningPackageManager } from '../app/package-manager';
import type { PackageManager, PackageManagerName } from '../app/package-manager';
import { CommandError } from '../command-error';
import { Changes } from '../files/changes';
import { paint } from '../terminal/colour';
import { withProgress } from '../terminal/progress';
import { stopSignal } from '../terminal/stop-signal';
import { printWarning } from '../terminal/warning';
import { dependencySpec, sourceOf } from './dependency-spec';
import { packRunningCopy, packSource, type Tarball } from './pack';
import { isOnPath, runPackageManager } from './run-package-manager';
import { scaffold, type TestRunner } from './scaffold';

const INSTALL = {
  // An audit would send the name tramline to the registry. `NODE_ENV=production` would leave out the compiler.
  npm: ['install', '--no-audit', '--no-fund', '--include=dev'],
  // In CI, pnpm would refuse to change a lockfile that --force has left.
  pnpm: ['install', '--no-frozen-lockfile'],
  bun: ['install'],
};

export interface NewOptions {
  esm?: boolean;
  test: TestRunner;
  packageManager?: PackageManagerName;
  from?: string;
  install: boolean;
  force?: boolean;
}

export async function newApp(given: string, options: NewOptions, runningCopy: string): Promise<void> {
  const root = resolve(given);
  const name = packageName(given && basename(root));
  checkVacant(root, given, options);
  const from = options.from === undefined ? undefined : dependencySpec(options.from, process.cwd(), root);
  const manager = choosePackageManager(options);
  const signal = stopSignal();

  await Changes.allOrNothing(async (changes) => {
    const vendor = async (pack: () => Promise<Tarball>): Promise<string> => {
      const tarball = await withProgress('Packing Tramline', pack);
      changes.write(join(root, 'vendor', tarball.name), tarball.bytes);
      return `file:vendor/${tarball.name}`;
    };
    // Only npm builds a package that it takes from git, and bundles its workspaces.
    const source = from !== undefined && manager !== 'npm' ? sourceOf(from, root) : undefined;
    const tramline = source
      ? await vendor(() => packSource(source, signal))
      : (from ?? (await vendor(() => packRunningCopy(runningCopy, manager, signal))));
    const choices = { name, tramline, manager, test: options.test, esm: options.esm ?? false };
    for (const [file, text] of scaffold(choices, runningCopy)) changes.write(join(root, file), text);

    if (!options.install) return;
    for (const made of ['node_modules', PACKAGE_MANAGERS[manager].lockfile]) changes.expect(join(root, made));
    await withProgress('Installing dependencies', () => runPackageManager(manager, INSTALL[manager], root, signal));
  });

  console.log(`Created ${name} in ${root}. Next:\n`);
  for (const command of nextCommands(root, PACKAGE_MANAGERS[manager], options)) {
    console.log(`  ${paint('cyan', command)}`);
  }
}

function choosePackageManager({ packageManager, install }: NewOptions): PackageManagerName {
  const asked = packageManager ?? runningPackageManager() ?? 'npm';
  const name = packageManagerNamed(asked);
  if (!name) printWarning(`The app is set up for npm, not ${asked}. --package-manager takes npm, pnpm or bun.`);
  if (name && name !== 'npm' && install && !isOnPath(name)) {
    throw new CommandError(
      `${name} is not on the PATH. Install it, choose another --package-manager, or pass --no-install.`,
    );
  }
  return name ?? 'npm';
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

function nextCommands(root: string, { name, run }: PackageManager, { install }: NewOptions): string[] {
  const folder = relative(process.cwd(), root);
  const quoted = /^[\w./\\-]+$/.test(folder) ? folder : `"${folder.replace(/["$`]/g, '\\$&')}"`;
  return [...(folder ? [`cd ${quoted}`] : []), ...(install ? [] : [`${name} install`]), `${run} dev`];
}
