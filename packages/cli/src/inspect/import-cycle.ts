import type { BootProblem } from '@tramline/http';
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { sourceOf } from '../compiler/outputs';
import { filesBelow } from '../files/paths';
import type { Job } from './protocol';

const TOO_EARLY = /Cannot access '(.+?)' before initialization/;
/** The compiler writes each import and re-export on one line. */
const IMPORT = /^(?:import|export) (?:(.*) from )?['"](\.[^'"]*)['"]/gm;

type Folders = Pick<Job, 'root' | 'rootDir' | 'outDir'>;
type Graph = ReadonlyMap<string, readonly { readonly file: string; readonly clause: string }[]>;

/** Node names only the binding that was not ready. If a cycle of ES modules is the cause, this names its files. */
export function explainImportCycle(problem: BootProblem, folders: Folders): BootProblem {
  const binding = TOO_EARLY.exec(problem.message)?.[1];
  const cycle = binding && findCycle(importGraph(folders), binding);
  if (!cycle) return problem;
  const files = cycle.map((file) => relative(folders.root, sourceOf(folders, file)!));
  return {
    code: 'IMPORT_CYCLE',
    where: files[0]!,
    position: undefined,
    message:
      `It uses ${binding} before ${files[1]} has run, because of an import cycle: ${files.join(' → ')}. ` +
      'Decorators read the types of parameters and fields as soon as their class is defined.',
    fix: 'Move what both sides need into a third file. Where a class is only a type and is not injected, use "import type".',
  };
}

function importGraph(folders: Folders): Graph {
  const files = filesBelow(folders.outDir)
    .map((name) => join(folders.outDir, name))
    .filter((file) => /\.m?js$/.test(file) && sourceOf(folders, file));
  return new Map(
    files.map((file) => {
      const imports = [...readFileSync(file, 'utf8').matchAll(IMPORT)];
      return [file, imports.map(([, clause = '', path]) => ({ file: resolve(dirname(file), path!), clause }))];
    }),
  );
}

/** The shortest cycle that starts with an import of `binding`, or of a namespace that may hold it. */
function findCycle(graph: Graph, binding: string): string[] | undefined {
  const cyclesBy = (word: string): string[][] =>
    [...graph]
      .flatMap(([importer, imports]) =>
        imports
          .filter(({ clause }) => clause.split(/[\s,{}]+/).includes(word))
          .map(({ file }) => [importer, ...shortestWay(graph, file, importer)]),
      )
      .filter((cycle) => cycle.length > 1)
      .sort((a, b) => a.length - b.length);
  return cyclesBy(binding)[0] ?? cyclesBy('*')[0];
}

/** Empty if there is none. */
function shortestWay(graph: Graph, from: string, to: string): string[] {
  const ways = new Map([[from, [from]]]);
  // A Map's iterator also visits what is added meanwhile, which makes this a breadth-first search.
  for (const [file, way] of ways) {
    if (file === to) return way;
    for (const next of graph.get(file) ?? []) if (!ways.has(next.file)) ways.set(next.file, [...way, next.file]);
  }
  return [];
}
