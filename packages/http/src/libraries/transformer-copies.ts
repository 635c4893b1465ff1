// Each copy of class-transformer has a storage of its own, and an app's classes may use any copy. This file finds the
// other copies and merges their storages into the one that Tramline reads, so that no `@Exclude` is missed.
import { canWatchModules, loadedModules, watchModules } from './loaded-modules';
import { forwardWrites, hasTables, mergeTables, type Tables } from './transformer-tables';

/** The folder's name is not matched, since a package can be installed under any name. */
const STORAGE_FILE = /[\\/]storage\.js$/;

export class TransformerCopies {
  /** The storages of the other copies. */
  readonly others = new Set<Tables>();
  /** How many of the known copies, Tramline's included, are inside a bundle. */
  bundledCount = 0;

  readonly #own: Tables;
  readonly #onFound: (other: Tables) => void;
  #isFresh = false;

  constructor(own: Tables, onFound: (other: Tables) => void) {
    this.#own = own;
    this.#onFound = onFound;
  }

  /** Merges the copies that are loaded, and those that Node loads from now on. */
  start(): void {
    const loaded = loadedModules(STORAGE_FILE).map(storageIn);
    if (!loaded.includes(this.#own)) this.#shareWithMainEntry();
    for (const storage of loaded) this.add(storage);
    if (canWatchModules) watchModules(STORAGE_FILE, (exports) => this.add(storageIn(exports)));
  }

  /** For a loader that cannot be watched. It looks at most once in a run of synchronous code. */
  refresh(): void {
    if (this.#isFresh) return;
    this.#isFresh = true;
    void Promise.resolve().then(() => (this.#isFresh = false));
    for (const exports of loadedModules(STORAGE_FILE)) this.add(storageIn(exports));
  }

  /** Merges `storage`, and returns true, if it is the storage of a copy that was not known. */
  add(storage: unknown): boolean {
    if (!hasTables(storage) || this.others.has(storage)) return false;
    if (storage._excludeMetadatas === this.#own._excludeMetadatas) return false;
    this.others.add(storage);
    mergeTables(storage, this.#own);
    forwardWrites(storage, this.#own);
    this.#onFound(storage);
    return true;
  }

  /** A bundler may give the app the library's ES build, while the path of the storage leads to its CommonJS build. */
  #shareWithMainEntry(): void {
    this.bundledCount++;
    const main = tablesOfMainEntry();
    if (!hasTables(main) || main._excludeMetadatas === this.#own._excludeMetadatas) return;
    this.bundledCount++;
    mergeTables(this.#own, main);
    Object.assign(this.#own, main);
  }
}

function storageIn(exports: unknown): unknown {
  // Many modules have this file name, and reading a missing export of one that is still loading prints a warning.
  return exports && Object.getOwnPropertyDescriptor(exports, 'defaultMetadataStorage')?.value;
}

function tablesOfMainEntry(): Record<keyof Tables, unknown> {
  const { Exclude, Expose, Transform, Type } = require('class-transformer') as typeof import('class-transformer');
  return {
    _typeMetadatas: tableOf(Type()),
    _transformMetadatas: tableOf(Transform(({ value }) => value)),
    _exposeMetadatas: tableOf(Expose()),
    _excludeMetadatas: tableOf(Exclude()),
  };
}

/**
 * Finds the table that a decorator writes to. The main entry does not export its storage, so this decorates a sample
 * class and records which Map is searched for it.
 */
function tableOf(decorator: PropertyDecorator): unknown {
  class Sample {}
  const asked = new Set<Map<unknown, unknown>>();
  const { has } = Map.prototype;
  Reflect.set(Map.prototype, 'has', function (this: Map<unknown, unknown>, key: unknown) {
    if (key === Sample) asked.add(this);
    return has.call(this, key);
  });
  try {
    decorator(Sample.prototype, 'field');
  } finally {
    Reflect.set(Map.prototype, 'has', has);
  }
  return [...asked].find((table) => table.delete(Sample));
}
