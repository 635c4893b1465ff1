import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname, join, resolve } from 'node:path';

export type RenderCallback = (error: Error | null, html?: string) => unknown;
export type ViewEngine = (file: string, options: object, done: RenderCallback) => unknown;

interface ViewOptions {
  readonly root: string | readonly string[];
  readonly defaultEngine: string | undefined;
  readonly engines: Record<string, ViewEngine>;
}

/** The members of an Express app that rendering reads. */
interface ViewHost {
  readonly settings: Record<string, unknown>;
  readonly locals: object;
  readonly engines: Record<string, ViewEngine>;
  readonly cache: Record<string, View>;
}

/** One template. The `view` setting holds this class, and engines such as Nunjucks put their own there. */
export class View {
  readonly path: string | undefined;
  readonly #engine: ViewEngine;

  constructor(name: string, { root, defaultEngine, engines }: ViewOptions) {
    const extension = extname(name) || defaultEngine?.replace(/^\.?/, '.');
    if (!extension) throw new Error(`The view "${name}" has no extension, and no view engine is set.`);
    const roots = [root].flat();
    const stem = extname(name) ? name.slice(0, -extension.length) : name;
    this.#engine = engines[extension] ??= loadEngine(extension.slice(1), roots);
    this.path = roots
      .flatMap((folder) => [resolve(folder, stem + extension), resolve(folder, stem, `index${extension}`)])
      .find(isFile);
  }

  render(options: object, callback: RenderCallback): void {
    // An engine may call back at once, and would then catch what the callback throws.
    this.#engine(this.path!, options, (error, html) => process.nextTick(callback, error, html));
  }
}

/** Express's `app.render`. */
export function renderView(app: ViewHost, name: string, data: object | undefined, callback: RenderCallback): void {
  const { settings, engines, cache } = app;
  const options: Record<string, unknown> = { ...app.locals, ...(data as { _locals?: object })?._locals, ...data };
  options['cache'] ??= Boolean(settings['view cache']);
  const root = settings['views'] as ViewOptions['root'];
  const defaultEngine = settings['view engine'] as string | undefined;
  const view =
    (options['cache'] ? cache[name] : undefined) ??
    new (settings['view'] as typeof View)(name, { root, defaultEngine, engines });
  if (!view.path) return void callback(new Error(`Failed to lookup view "${name}" in ${[root].flat().join(', ')}`));
  if (options['cache']) cache[name] = view;
  try {
    view.render(options, callback);
  } catch (error) {
    callback(error as Error);
  }
}

/** The engine is the app's dependency, which a strict package manager hides from Tramline's own folder. */
export function loadEngine(name: string, roots: readonly string[]): ViewEngine {
  for (const folder of [...roots, process.cwd(), __dirname]) {
    const load = createRequire(join(resolve(folder), 'index.js'));
    try {
      load.resolve(name);
    } catch {
      continue;
    }
    const exported = load(name) as { __express?: ViewEngine; default?: { __express?: ViewEngine } };
    const engine = exported.__express ?? exported.default?.__express;
    if (typeof engine === 'function') return engine;
    throw new Error(`The package "${name}" is no view engine. Give the engine's function to app.engine().`);
  }
  throw new Error(`The view engine "${name}" is not installed. Run: npm install ${name}`);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
