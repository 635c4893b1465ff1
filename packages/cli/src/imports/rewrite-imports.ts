import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { Config } from '../compiler/config';
import { outputOf } from '../compiler/outputs';
import { isFile, isWithin } from '../files/paths';
import { editFolderAlias } from './computed-imports';
import { editOutput, type Edit } from './edit-output';
import { findTarget, isRelative } from './find-target';
import { formatProblem } from './module-format';
import { fileLoadedBy, installedPackage, relativeSpecifier, withFullPath } from './node-resolution';
import { scanModule, type Import } from './scan-module';

/** The file that stands for each source at run time: what it was compiled into, or its copy. */
export type Outputs = ReadonlyMap<string, string>;

export interface ImportProblem {
  readonly source: string;
  readonly message: string;
  /** The import may never run, so the build does not fail. */
  readonly isWarning?: boolean;
}

/**
 * The compiler writes each import as it stands in the source, though Node knows nothing of the config. This changes
 * those that Node would not follow to the file that the compiler meant, and returns what it cannot mend.
 */
export function rewriteImports(config: Config, source: string, outputs: Outputs): ImportProblem[] {
  const output = outputOf(config, source);
  const code = readFileSync(output, 'utf8');
  const scanned = scanModule(code);
  const wrongFormat = formatProblem(config, output, scanned);
  if (wrongFormat) return [{ source, message: wrongFormat }];

  const problems: ImportProblem[] = [];
  const edits: Edit[] = scanned.computedImports.flatMap((start) => editFolderAlias(config, output, start) ?? []);
  for (const found of scanned.imports) {
    const verdict = specifierForNode(config, source, found, outputs);
    const { specifier, problem = jsonProblem(found, specifier), isWarning } = verdict;
    const { start, text } = found.literal;
    const literal = specifier === found.specifier ? text : JSON.stringify(specifier);
    const replacement = literal + jsonAttribute(found, specifier);
    if (problem) problems.push({ source, message: `"${found.specifier}" ${problem}`, isWarning });
    else if (replacement !== text) edits.push({ start, end: start + text.length, text: replacement });
  }
  if (edits.length > 0) editOutput(output, code, edits);
  return problems;
}

function specifierForNode(
  config: Config,
  source: string,
  { specifier, form }: Import,
  outputs: Outputs,
): { specifier: string; problem?: string; isWarning?: boolean } {
  const loader = form === 'require' || form === 'resolve' ? 'require' : 'import';
  const importer = outputOf(config, source);
  const target = findTarget(config, source, specifier, loader);
  const built = target && outputs.get(target.file);
  const isOwn = built !== undefined && isWithin(config.outDir, built);

  // An alias may only give the types of a package, as in a workspace.
  if (!target || (!isOwn && installedPackage(importer, specifier))) {
    return { specifier: loader === 'import' ? withFullPath(importer, specifier) : specifier };
  }
  const loaded = fileLoadedBy(loader, importer, specifier);
  const isRight = built ? loaded === built : loaded !== undefined && (isRelative(specifier) || !/tsx?$/.test(loaded));
  if (isRight) return { specifier };

  const file = built ?? target.file;
  const problem = whyNotLoadable(file);
  if (!problem) return { specifier: relativeSpecifier(loader, importer, file) };
  // Asking where a file is does not load it.
  if (form === 'resolve' || form === 'url') return { specifier };
  const way = target.through ? `leads through ${target.through} to` : 'leads to';
  // The compiler follows every import but a handwritten require(), which often stands under a condition.
  const isWarning = form === 'require' && /(?<!\.d)\.[cm]?tsx?$/.test(file);
  return { specifier, problem: `${way} ${relative(process.cwd(), target.file)}, ${problem}`, isWarning };
}

function whyNotLoadable(file: string): string | undefined {
  if (/\.d\.[cm]?ts$/.test(file)) {
    return 'which has only types. Use "import type", or put the JavaScript that it describes beside it.';
  }
  if (/\.[cm]?tsx?$/.test(file)) return 'which is not compiled. Add it to "include", and take it out of "exclude".';
  if (file.endsWith('.jsx')) return 'whose JSX is left as it is. Set "jsx" to "react-jsx".';
  if (!isFile(file)) return 'whose project has written no JavaScript. Build the "references" with "tsc --build".';
  return undefined;
}

function jsonProblem({ takesNames }: Import, specifier: string): string | undefined {
  if (!takesNames || !specifier.endsWith('.json')) return undefined;
  return 'is JSON, which has only a default export in an ES module, whatever "resolveJsonModule" allows. Import that.';
}

/** Node loads JSON into an ES module only with this attribute, which a bundler does not ask for. */
function jsonAttribute({ form, hasAttributes }: Import, specifier: string): string {
  if (hasAttributes || !specifier.endsWith('.json')) return '';
  if (form === 'statement') return ' with { type: "json" }';
  return form === 'call' ? ', { with: { type: "json" } }' : '';
}
