import { comparePaths } from '../source/app-files';
import { Binding } from '../source/bindings';
import { compareText } from '../source/syntax';
import { printValue, quote } from './print-value';

const OWN_IMPORT = "import type { AppTypes, ControllerEntry } from 'tramline';";

const HEADER = '// Written by "tramline types". Commit it, and do not edit it: run the command again.';

/** The names that the file declares or uses, and those that compiled CommonJS needs. */
const RESERVED =
  'types controllers controllersIn folders folder AppTypes ControllerEntry Error Object Record Symbol JSON exports require module default'.split(
    ' ',
  );

/** The text of tramline.gen.ts. `controllers` is by folder, and the empty name is the file's own. */
export function printFile(types: object, controllers: ReadonlyMap<string, readonly Binding[]>): string {
  const all = controllers.get('')!;
  const { lines, nameOf } = printImports(all, bindingsIn(types));
  const folders = Object.fromEntries(
    [...controllers].filter(([folder]) => folder !== '').sort(([a], [b]) => compareText(a, b)),
  );
  const folderType =
    Object.keys(folders)
      .map((folder) => `\n  | ${quote(folder)}`)
      .join('') || ' never';
  const declare = (start: string, value: unknown): string =>
    `// prettier-ignore\n${start} = ${printValue(value, nameOf, '', start.length + 3)};`;
  return `${HEADER}
/* eslint-disable */
// @ts-nocheck: in a large app, checking these lists would slow each build.
${[OWN_IMPORT, ...lines].map((line) => `${line}\n`).join('')}
/** The controllers that the *.controller.* files below this folder export. */
${declare('export const controllers: ControllerEntry[]', all)}

// prettier-ignore
type Folder =${folderType};

${declare('const folders: Record<Folder, ControllerEntry[]>', folders)}

/** The controllers below one subfolder. */
// prettier-ignore
export function controllersIn(folder: Folder): ControllerEntry[] {
  if (Object.keys(folders).indexOf(folder) >= 0) return folders[folder];
  throw new Error('tramline.gen.ts knows no controller below "' + folder + '". Run "tramline types".');
}

/** The app's types, for \`defineApp({ types })\`. */
${declare('export const types: AppTypes', types)}
`;
}

function bindingsIn(value: unknown, found = new Set<Binding>()): Set<Binding> {
  if (value instanceof Binding) found.add(value);
  else if (typeof value === 'object' && value !== null)
    for (const part of Object.values(value)) bindingsIn(part, found);
  return found;
}

/**
 * The controllers' files come first, in the order of `scan()`. In a cycle of imports it matters which file is loaded
 * first, and so the app's modules load as they would without this file.
 */
function printImports(
  controllers: readonly Binding[],
  others: ReadonlySet<Binding>,
): { lines: string[]; nameOf: (binding: Binding) => string } {
  const isOwn = ({ specifier }: Binding): number => Number(specifier.startsWith('.'));
  const sorted = [...others].sort(
    (a, b) => isOwn(a) - isOwn(b) || comparePaths(a.specifier, b.specifier) || compareText(a.exported, b.exported),
  );
  const modules = new Map<string, Map<string, string>>();
  const taken = new Set([...RESERVED, 'Folder']);
  for (const { specifier, exported, localName } of [...controllers, ...sorted]) {
    if (!modules.has(specifier)) modules.set(specifier, new Map());
    const names = modules.get(specifier)!;
    if (names.has(exported)) continue;
    const wish = localName.replace(/^(?=\d|$)/, '_');
    let name = wish;
    for (let number = 2; taken.has(name); number++) name = wish + number;
    taken.add(name);
    names.set(exported, name);
  }
  return {
    lines: [...modules].flatMap(([specifier, names]) => printImport(quote(specifier), names)),
    nameOf: ({ specifier, exported, members, needsCast }) =>
      [modules.get(specifier)!.get(exported), ...members].join('.') + (needsCast ? ' as never' : ''),
  };
}

function printImport(from: string, names: ReadonlyMap<string, string>): string[] {
  if (names.has('=')) return [`import ${names.get('=')} = require(${from});`];
  const named = [...names]
    .filter(([exported]) => exported !== 'default')
    .sort(([a], [b]) => compareText(a, b))
    .map(([exported, local]) => (exported === local ? local : `${exported} as ${local}`));
  const clause = [names.get('default'), named.length > 0 && `{ ${named.join(', ')} }`].filter(Boolean).join(', ');
  const line = `import ${clause} from ${from};`;
  // Prettier would break a long line, at a width that only the app's settings know.
  return named.length > 1 && line.length > 80 ? ['// prettier-ignore', line] : [line];
}
