// Loads the app's files and packages by names that are known only at run time. A bundler cannot follow these, and
// replaces a plain `require` of such a name with one that finds nothing.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The part of Vitest's global that holds its loader: `moduleRunner` since version 4, and `executor` before. */
interface VitestMocker {
  readonly moduleRunner?: { import(file: string): Promise<unknown> };
  readonly executor?: { executeFile(file: string): Promise<unknown> };
}

/** A file is loaded the way that the rest of the app loads it, or its services would exist twice. */
export async function loadAppFile(file: string): Promise<unknown> {
  // Vitest compiles the app's files with a loader of its own, and leaves the packages to Node.
  const { moduleRunner, executor } = (Reflect.get(globalThis, '__vitest_mocker__') ?? {}) as VitestMocker;
  if (moduleRunner) return moduleRunner.import(file);
  if (executor) return executor.executeFile(file);

  if (!isEsModule(file)) return createRequire(file)(file);
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ pathToFileURL(file).href);
  } catch (error) {
    if (await canImport()) throw error;
    return createRequire(file)(file);
  }
}

/**
 * Gives the way to load a package of the app's, if it is installed. It is looked for from `folders` first, because a
 * strict package manager hides the app's dependencies from the framework.
 */
export function findAppPackage(name: string, folders: readonly string[]): (() => unknown) | undefined {
  const load = createRequire(process.execPath);
  // An ES module bundle has no `__dirname`.
  const own = typeof __dirname === 'string' ? [__dirname] : [];
  const paths = [...folders, ...(load.main?.path ? [load.main.path] : []), process.cwd(), ...own];
  try {
    const file = load.resolve(name, { paths });
    return () => load(file);
  } catch {
    return undefined;
  }
}

/** False under Jest without --experimental-vm-modules, which compiles every file to CommonJS. */
async function canImport(): Promise<boolean> {
  try {
    await import('node:path');
    return true;
  } catch {
    return false;
  }
}

function isEsModule(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m.s$/.test(file);
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
  }
  return false;
}
