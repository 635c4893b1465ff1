import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type ts from '../compiler/typescript';
import { readManifest, type Manifest } from '../../app/manifest';

export interface Package {
  readonly folder: string;
  readonly manifest: Manifest & { readonly peerDependencies?: Readonly<Record<string, string>> };
}

const RULE_LIBRARIES = ['class-validator', 'class-transformer'];

/** Tells which package a file belongs to. */
export class Packages {
  readonly #byFolder = new Map<string, Package | undefined>();

  /** A package.json without a name, as in `dist/esm`, only sets the format of its folder's modules. */
  at(folder: string): Package | undefined {
    if (!this.#byFolder.has(folder)) {
      const manifest = existsSync(join(folder, 'package.json')) ? readManifest(folder) : undefined;
      const above = (): Package | undefined => (dirname(folder) === folder ? undefined : this.at(dirname(folder)));
      this.#byFolder.set(folder, manifest?.name ? { folder, manifest } : above());
    }
    return this.#byFolder.get(folder);
  }

  of(node: ts.Node): Package | undefined {
    return this.at(dirname(node.getSourceFile().fileName));
  }

  /** The package's name. All the parts of the framework are `tramline`. */
  nameOf(node: ts.Node): string | undefined {
    return this.of(node)?.manifest.name?.replace(
      /^@tramline\/(core|http|openapi|config|schedule|ws|otel|nest)$/,
      'tramline',
    );
  }

  /** Whether it is declared by the app, or by a package that may use the same decorators. */
  isAppCode(node: ts.Node): boolean {
    return node.getSourceFile().isDeclarationFile ? this.mayHideDecorators(node) : !this.isFramework(node);
  }

  /** An app may lie inside the framework's own package, as its samples do, and then reads the framework's sources. */
  isFramework(node: ts.Node): boolean {
    const isBuilt = node.getSourceFile().isDeclarationFile;
    return this.nameOf(node) === 'tramline' && (isBuilt || this.of(node)!.manifest.name !== 'tramline');
  }

  /** A declaration file shows no decorators, so only its package's dependencies tell whether there may be some. */
  mayHideDecorators(node: ts.Node): boolean {
    if (!node.getSourceFile().isDeclarationFile || this.nameOf(node) === 'tramline') return false;
    const { dependencies, peerDependencies } = this.of(node)?.manifest ?? {};
    const needs = { ...dependencies, ...peerDependencies };
    return !isInstalled(node.getSourceFile().fileName) || [...RULE_LIBRARIES, 'tramline'].some((name) => name in needs);
  }
}

export function isRuleLibrary(name: string | undefined): boolean {
  return RULE_LIBRARIES.includes(name ?? '');
}

export function isInstalled(fileName: string): boolean {
  return /[\\/]node_modules[\\/]/.test(fileName);
}

/** Whether the file is one of the compiler's own, such as lib.es5.d.ts. */
export function isStandardLibrary(fileName: string): boolean {
  return /[\\/]lib\.(es\w+|dom|webworker|decorators)\.[\w.]*d\.ts$/.test(fileName);
}

/** `@scope/name` of `@scope/name/deep/file`. */
export function packageNameIn(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}
