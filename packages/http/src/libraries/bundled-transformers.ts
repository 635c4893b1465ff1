// A bundle can hold a copy of class-transformer that Tramline cannot import, and that no module cache lists. `@Exclude`
// leaves no mark on a class. So the copy can be found only by its code in the bundle, and by its storage in the heap.
import type { Place, ProblemReport } from '@tramline/core';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { libraryProblems, libraryWarnings } from '../errors/problems/library-problems';
import { heapObjects } from './heap-objects';
import { transformerCopies } from './transformer-internals';

/** Each copy has this once. Minifiers keep the names of properties, and bundlers may add a comment. */
const STORAGE_CODE = /^_excludeMetadatas\s*=\s*(\/\*[^*]*\*\/\s*)?new Map/;
const STORAGE_NAME = '_excludeMetadatas';

const countsByFile = new Map<string, number>();

/** Call it before the boot's first `await`, while the app's own file is on the stack. */
export function mergeBundledTransformers(place: Place, report: ProblemReport): void {
  const bundles = runningFiles().filter((file) => copiesIn(file) > 0);
  if (bundles.length === 0) return;
  const count = bundles.reduce((sum, file) => sum + copiesIn(file), 0);
  const copies = transformerCopies();
  if (copies.bundledCount >= count) return;

  const objects = heapObjects();
  if (!objects) return report.add(libraryProblems.TRANSFORMER_COPY_UNREACHABLE(bundles), place);
  for (const object of objects) if (copies.add(object)) copies.bundledCount++;
  if (copies.bundledCount < count) report.warn(libraryWarnings.TRANSFORMER_COPY_NOT_LOADED(bundles), place);
}

/** The files on the stack, and the main script. Tramline's own file is left out unless a bundler has taken it in. */
function runningFiles(): string[] {
  const names = [...callSites().map((site) => site.getFileName()), process.argv[1]];
  const files = names.map((name) => (name?.startsWith('file:') ? fileURLToPath(name) : name));
  return [...new Set(files)].filter(
    (file): file is string => !!file && !file.startsWith('node:') && file !== module.filename,
  );
}

/**
 * This reads call sites, and not the stack's text. With a source map, the text names the source files and not the
 * bundle.
 */
function callSites(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: unknown } = {};
  Reflect.set(Error, 'prepareStackTrace', (_: Error, sites: NodeJS.CallSite[]) => sites);
  Reflect.set(Error, 'stackTraceLimit', 16);
  Error.captureStackTrace(holder);
  const { stack } = holder;
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return Array.isArray(stack) ? stack : [];
}

function copiesIn(file: string): number {
  if (!countsByFile.has(file)) countsByFile.set(file, countCopies(bytesOf(file)));
  return countsByFile.get(file)!;
}

/** A bundle has megabytes, and searching its bytes is faster than making text of them. */
function countCopies(code: Buffer): number {
  let count = 0;
  for (let at = code.indexOf(STORAGE_NAME); at >= 0; at = code.indexOf(STORAGE_NAME, at + 1)) {
    if (STORAGE_CODE.test(code.toString('latin1', at, at + 200))) count++;
  }
  return count;
}

function bytesOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch {
    // Code that was evaluated has a name, and no file.
    return Buffer.alloc(0);
  }
}
