import type ts from '../compiler/typescript';
import type { Compilation } from '../compiler/compilation';
import { AppFiles } from './app-files';
import { Bindings } from './bindings';
import { Classes } from './classes';
import { LibraryNames } from './library-names';
import { Packages } from './packages';
import { nameOf } from './syntax';

/** One compilation, with all that is looked up in it. */
export interface Sources extends Compilation {
  readonly packages: Packages;
  readonly files: AppFiles;
  readonly bindings: Bindings;
  readonly classes: Classes;
  readonly libraryNames: LibraryNames;
}

export function sourcesOf(compilation: Compilation, root: string, app: string): Sources {
  const packages = new Packages();
  const files = new AppFiles(compilation, packages, root, app);
  const bindings = new Bindings(compilation, files);
  const classes = new Classes(compilation, files, bindings);
  return { ...compilation, packages, files, bindings, classes, libraryNames: new LibraryNames(compilation, packages) };
}

/** Such as `Task.owner`. */
export function qualifiedName(node: ts.Node): string {
  const names: string[] = [];
  for (let each: ts.Node | undefined = node; each; each = each.parent) names.unshift(nameOf(each) ?? '');
  return names.filter(Boolean).join('.');
}

/** Such as `src/task.ts:12`. */
export function lineOf({ files }: Sources, node: ts.Node): string {
  const file = node.getSourceFile();
  const start = ((node as { name?: ts.Node }).name ?? node).getStart();
  return `${files.nameOf(file)}:${file.text.slice(0, start).split('\n').length}`;
}
