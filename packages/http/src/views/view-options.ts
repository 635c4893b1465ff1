import { describeValue } from '@tramline/core';
import { isFolders, kindAt, resolveFolders, type Folders } from '../files/folders';
import { findAppPackage } from '../libraries/app-modules';
import { bundleContents } from '../libraries/bundle-contents';

/** A view engine, as Express's `app.engine` takes it. */
export type ViewEngine = (
  file: string,
  options: Record<string, unknown>,
  done: (error: unknown, html?: string) => void,
) => unknown;

/**
 * An engine with types of its own. The generic overload stops TypeScript from using this type for the parameters of an
 * inline function.
 */
interface TypedEngine {
  (file: string, options: never, done: never): unknown;
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  <_Unused>(file: string, options: never, done: never): unknown;
}

/** Where views are, and what renders them. */
export interface ViewOptions {
  root: Folders;
  /** The extension of a view that is named without one. Unless `engines` has it, it is also the engine's package. */
  engine: string;
  /** Engines by extension: functions, or the names of packages. */
  engines?: Readonly<Record<string, ViewEngine | TypedEngine | string>>;
}

/** A sentence that says what is wrong with a `views` option, if anything is. */
export function viewsFault(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'object' || value === null) return `${describeValue(value)} is not { root, engine }.`;
  const { root, engine, engines = {} } = value as Record<string, unknown>;
  if (!isFolders(root)) return `Its root is ${describeValue(root)}, not the path of a folder or a list of them.`;
  const missing = resolveFolders(root).find((folder) => kindAt(folder) !== 'folder');
  if (missing) return `There is no folder at ${missing}.`;
  if (typeof engine !== 'string' || engine === '') {
    return `Its engine is ${describeValue(engine)}, not an extension such as 'ejs'. A function belongs in engines.`;
  }
  if (typeof engines !== 'object' || engines === null)
    return `Its engines is ${describeValue(engines)}, not an object.`;
  try {
    loadEngines(value as ViewOptions);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** The engines by extension, dot included. */
export function loadEngines({ root, engine, engines = {} }: ViewOptions): Map<string, ViewEngine> {
  const given = new Map(Object.entries(engines).map(([name, each]) => [extensionOf(name), each]));
  if (!given.has(extensionOf(engine))) given.set(extensionOf(engine), extensionOf(engine).slice(1));

  const loaded = new Map<string, ViewEngine>();
  for (const [extension, each] of given) {
    const render = typeof each === 'string' ? loadPackage(each, resolveFolders(root)) : each;
    if (typeof render !== 'function') {
      throw new Error(`The engine for ${extension} is ${describeValue(render)}, not a function or a package's name.`);
    }
    loaded.set(extension, render as ViewEngine);
  }
  return loaded;
}

export function extensionOf(name: string): string {
  return name.startsWith('.') ? name : `.${name}`;
}

function loadPackage(name: string, roots: readonly string[]): ViewEngine {
  const engines = bundleContents()?.engines ?? {};
  const load = Object.hasOwn(engines, name) ? engines[name] : findAppPackage(name, roots);
  if (!load) {
    throw new Error(
      `The view engine "${name}" is not installed. Install it, or give its function in engines. A bundle needs the ` +
        'function, because a bundler cannot follow a name.',
    );
  }
  const exported = load() as { __express?: unknown; default?: { __express?: unknown } };
  const render = exported.__express ?? exported.default?.__express;
  if (typeof render === 'function') return render as ViewEngine;
  throw new Error(`The package "${name}" exports no __express function. Give the engine's function in engines.`);
}
