import { isThenable } from '@tramline/core';
import { promises as fs } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { NotFoundError } from '../errors/status-errors';
import { ignoreAbsence, isWithin } from '../files/folders';
import { extensionOf, type ViewEngine } from './view-options';

/** Takes a rendered page, or the reason that there is none. */
export type RenderCallback = (error: Error | null, html?: string) => unknown;

/** The part of `req.app` that views read. */
interface ViewHost {
  readonly settings: Readonly<Record<string, unknown>>;
  readonly locals: object;
  enabled(setting: string): boolean;
}

/** Finds and renders an app's views. It reads the app's settings each time, because middleware may change them. */
export class Views {
  readonly engines: Map<string, ViewEngine>;
  readonly #app: ViewHost;
  /** It holds only files that exist, so that names from clients cannot make it grow. */
  readonly #known = new Set<string>();

  constructor(app: ViewHost, engines: Map<string, ViewEngine>) {
    this.#app = app;
    this.engines = engines;
  }

  /** Renders the first of the views that exists, with the app's locals under `data`. */
  async render(names: readonly string[], data: object | undefined): Promise<string> {
    const options: Record<string, unknown> = { ...this.#app.locals, ...data };
    options['cache'] ??= this.#app.enabled('view cache');
    const file = await this.#find(names, Boolean(options['cache']));
    const engine = this.engines.get(extname(file));
    if (!engine) throw new Error(`No view engine is set for ${extname(file)}.`);

    return new Promise((succeed, reject) => {
      const fail = (error: unknown): void => reject(error || new Error(`The view engine failed on ${file}.`));
      const returned = engine(file, options, (error, html) => (error ? fail(error) : succeed(html!)));
      if (isThenable(returned)) returned.then(undefined, fail);
    });
  }

  async #find(names: readonly string[], isCached: boolean): Promise<string> {
    const { views = [], 'view engine': engine } = this.#app.settings as { views?: string[]; 'view engine'?: string };
    if (!engine) throw new Error('A view cannot be rendered, because the app has no views option.');
    const roots = [views].flat().map((root) => resolve(root));
    for (const file of names.flatMap((name) => this.#candidates(name, roots, extensionOf(engine)))) {
      if (isCached && this.#known.has(file)) return file;
      if (!(await fs.stat(file).catch(ignoreAbsence))?.isFile()) continue;
      if (isCached) this.#known.add(file);
      return file;
    }
    throw new Error(
      `There is no view ${names.map((name) => JSON.stringify(name)).join(' or ')} in ${roots.join(', ')}.`,
    );
  }

  /** An extension counts only if it has an engine: a name from a client must not choose a package to load. */
  #candidates(name: string, roots: readonly string[], defaultExtension: string): string[] {
    const hasExtension = this.engines.has(extname(name));
    const extension = hasExtension ? extname(name) : defaultExtension;
    const stem = hasExtension ? name.slice(0, -extension.length) : name;
    const files = roots.flatMap((root) => {
      const base = resolve(root, stem);
      return [base + extension, join(base, `index${extension}`)].filter((file) => isWithin(root, file));
    });
    if (files.length === 0 || name.includes('\0')) throw new NotFoundError('There is no such view.');
    return files;
  }
}
