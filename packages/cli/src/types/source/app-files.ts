import { dirname, join, relative, resolve, sep } from 'node:path';
import type ts from '../compiler/typescript';
import { packageScope } from '../../app/manifest';
import { isWithin } from '../../files/paths';
import type { Compilation } from '../compiler/compilation';
import { importsOf, type Import } from './imports';
import { isInstalled, packageNameIn, type Packages } from './packages';
import { compareText, walk } from './syntax';

export const TYPES_FILE = 'tramline.gen.ts';
export const TYPES_IMPORT = /(^|\/)tramline\.gen(\.[jt]s)?$/;

export const CONTROLLER_FILE = /\.controller\.[cm]?[jt]sx?$/;
const TEST_FILE = /[.-](test|spec)\.[cm]?[jt]sx?$|(^|\/)__(tests|mocks)__\//;
const TEST_FOLDER = /(^|\/)(tests?|e2e)\//;
const ENTRY_FILE = /^(main|index|server)\.[cm]?[jt]s$/;
const MAIN_FILE = /^main\.[cm]?[jt]s$/;

/** Why tramline.gen.ts must not import a file. */
export type Exclusion = 'definition' | 'start' | 'test' | 'unused';

/** The app's own sources, and which of them tramline.gen.ts may import. */
export class AppFiles {
  /** Sorted by path. */
  readonly all: readonly ts.SourceFile[];
  /** The files that `scan()` would load, in its order. */
  readonly controllerFiles: readonly ts.SourceFile[];
  /** The folder of tramline.gen.ts. */
  readonly folder: string;
  readonly #imports = new Map<ts.SourceFile, readonly Import[]>();
  readonly #excluded = new Map<ts.SourceFile, Exclusion>();

  constructor(
    private readonly compilation: Compilation,
    private readonly packages: Packages,
    readonly root: string,
    private readonly app: string,
  ) {
    this.folder = dirname(app);
    this.all = this.#collect().sort((a, b) => comparePaths(a.fileName, b.fileName));
    this.controllerFiles = this.all.filter(({ fileName }) => {
      const path = relativePath(this.folder, fileName);
      return CONTROLLER_FILE.test(path) && !/(^|\/)\./.test(path);
    });
    this.#exclude();
  }

  has(file: ts.SourceFile): boolean {
    return this.#imports.has(file);
  }

  importsOf(file: ts.SourceFile): readonly Import[] {
    return this.#imports.get(file) ?? [];
  }

  exclusionOf(file: ts.SourceFile): Exclusion | undefined {
    return this.#excluded.get(file);
  }

  /** A name for the file that is the same on any machine. */
  nameOf({ fileName }: ts.SourceFile): string {
    return isInstalled(fileName) ? fileName.split('/node_modules/').at(-1)! : relativePath(this.root, fileName);
  }

  /** What the config names, and the sources of the same package that those import. */
  #collect(): ts.SourceFile[] {
    const { compilation, packages, root } = this;
    const referenced = compilation.config.references
      .map((file) => dirname(file))
      .filter((folder) => !isWithin(folder, this.app));
    const isOwn = ({ fileName }: ts.SourceFile): boolean =>
      !isInstalled(relative(root, fileName).replace(/^/, sep)) &&
      packages.at(dirname(fileName))?.folder === packages.at(root.replaceAll(sep, '/'))?.folder &&
      !referenced.some((folder) => isWithin(folder, fileName));
    const isSource = (file: ts.SourceFile): boolean =>
      !file.isDeclarationFile && !file.fileName.endsWith('.json') && !file.fileName.endsWith(`/${TYPES_FILE}`);

    const waiting = new Set(
      compilation.config.rootNames.flatMap((name) => compilation.sourceFile(name) ?? []).filter(isSource),
    );
    // A Set's iterator also visits what is added meanwhile.
    for (const file of waiting) {
      this.#imports.set(file, importsOf(compilation, file));
      for (const { specifier, target } of this.importsOf(file)) {
        // What is imported by the package's own name is its public entry, as it would be for any other package.
        const isByName = packageNameIn(specifier) === packages.of(file)?.manifest.name;
        if (target && !isByName && isSource(target) && isOwn(target)) waiting.add(target);
      }
    }
    return [...waiting];
  }

  #exclude(): void {
    const excluded = this.#excluded;
    for (const file of this.all) {
      const exclusion = this.#roleOf(file);
      if (exclusion) excluded.set(file, exclusion);
    }
    const definitions = this.all.filter((file) => {
      const isEntry = ENTRY_FILE.test(relativePath(this.folder, file.fileName));
      return excluded.get(file) === 'definition' || (excluded.get(file) === 'start' && isEntry);
    });
    const used = new Set([...this.controllerFiles, ...definitions]);
    for (const file of used)
      for (const { target } of this.importsOf(file)) if (target && this.has(target)) used.add(target);

    // The app does not load the other files. Importing one must not run a script, or need what production lacks.
    const { dependencies = {}, devDependencies = {} } = packageScope(this.root).manifest;
    const usedPackages = new Set(
      [...used].flatMap((file) => this.importsOf(file).map(({ specifier }) => packageNameIn(specifier))),
    );
    const isUnsafe = ({ specifier, isTypeOnly, target }: Import): boolean => {
      const name = packageNameIn(specifier);
      const isForDevelopment = name in devDependencies && !(name in dependencies) && !usedPackages.has(name);
      return !isTypeOnly && (isForDevelopment || (target !== undefined && excluded.has(target)));
    };
    const others = this.all.filter((file) => !used.has(file) && !excluded.has(file));
    for (const file of others) {
      if (TEST_FOLDER.test(this.nameOf(file)) || this.#runsCode(file)) excluded.set(file, 'unused');
    }
    for (let before = -1; before !== excluded.size;) {
      before = excluded.size;
      for (const file of others) if (this.importsOf(file).some(isUnsafe)) excluded.set(file, 'unused');
    }
  }

  #roleOf(file: ts.SourceFile): Exclusion | undefined {
    if (TEST_FILE.test(this.nameOf(file))) return 'test';
    if (resolve(file.fileName) === this.app) return 'definition';
    const isMain = MAIN_FILE.test(relativePath(this.folder, file.fileName));
    if (isMain || (this.#runsCode(file) && this.#createsApp(file))) return 'start';
    const importsTypes = this.importsOf(file).some(
      ({ specifier, isTypeOnly }) => !isTypeOnly && TYPES_IMPORT.test(specifier),
    );
    if (!importsTypes) return undefined;
    return TEST_FOLDER.test(this.nameOf(file)) ? 'test' : 'definition';
  }

  /** Whether the file does more at its top level than declare things. */
  #runsCode(file: ts.SourceFile): boolean {
    const { ts } = this.compilation;
    return file.statements.some(
      (statement) =>
        (ts.isExpressionStatement(statement) && !ts.isStringLiteral(statement.expression)) ||
        ts.isIfStatement(statement) ||
        ts.isTryStatement(statement) ||
        ts.isForOfStatement(statement) ||
        (ts.isVariableStatement(statement) &&
          statement.declarationList.declarations.some(
            ({ initializer }) => initializer && ts.isAwaitExpression(initializer),
          )),
    );
  }

  #createsApp(file: ts.SourceFile): boolean {
    let found = false;
    walk(file, (node) => {
      if (!this.compilation.ts.isCallExpression(node)) return;
      found ||= /^((\w+\.)?createApp|NestFactory\.create)$/.test(node.expression.getText());
    });
    return found;
  }
}

export function typesFileBeside(app: string): string {
  return join(dirname(app), TYPES_FILE);
}

/** With forward slashes on any system. */
export function relativePath(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, '/');
}

/** Folder by folder, as `scan()` goes. */
export function comparePaths(a: string, b: string): number {
  return compareText(a.replaceAll('/', '\0'), b.replaceAll('/', '\0'));
}
