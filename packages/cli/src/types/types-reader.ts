import { fingerprintOf, saveVerification, stampOf } from '@tramline/http';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CommandError } from '../command-error';
import { isWithin } from '../files/paths';
import { readApp } from './app/read-app';
import type { Compiler } from './compiler/compilation';
import { loadCompiler } from './compiler/load-compiler';
import { stampInputs } from './inputs';
import { nameTypes } from './output/name-types';
import { printFile } from './output/print-file';
import { isSameCode } from './output/same-code';
import { relativePath, typesFileBeside } from './source/app-files';
import { sourcesOf } from './source/sources';

/** An app whose types are to be read. Paths are absolute. */
export interface TypesTarget {
  readonly root: string;
  readonly configFile: string;
  /** The app's definition, beside which the file lies. Default: src/app.ts. */
  readonly app?: string;
}

export interface TypesResult {
  /** The path of tramline.gen.ts. */
  readonly file: string;
  /** Whether the file on disk was stale or missing. */
  readonly changed: boolean;
  /** Of the types that the sources have, by which a boot knows the ones that it has loaded. */
  readonly fingerprint: string;
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

export const USUAL_CONFIGS = ['tsconfig.build.json', 'tsconfig.json'];

export function definitionOf({ root, app }: Omit<TypesTarget, 'configFile'>): string {
  return app ?? join(root, 'src/app.ts');
}

/** What the file says that it was written from. */
export function sourceOf(target: TypesTarget): { app: string; project?: string } {
  const project = relativePath(target.root, target.configFile);
  return { app: relativePath(target.root, definitionOf(target)), ...(!USUAL_CONFIGS.includes(project) && { project }) };
}

/** Reads an app's types as often as it is asked to. It parses only the files that have changed since the last time. */
export class TypesReader {
  readonly #compiler: Compiler;
  #lastText: string | undefined;

  constructor(private readonly target: TypesTarget) {
    this.#compiler = loadCompiler(target.root, target.configFile);
  }

  /** Brings the file up to date, also if there are errors, so that the app still compiles. A fresh one is not touched. */
  write(): TypesResult {
    return this.#read(true);
  }

  check(): TypesResult {
    return this.#read(false);
  }

  close(): void {
    this.#compiler.close();
  }

  #read(writes: boolean): TypesResult {
    const { root, configFile } = this.target;
    const app = definitionOf(this.target);
    const file = typesFileBeside(app);
    const startedAt = Date.now() + 1;
    const sources = sourcesOf(this.#compiler.compile(), root, app);
    const project = relativePath(root, configFile);
    if (!sources.files.all.some(({ fileName }) => isWithin(dirname(app), fileName))) {
      throw new CommandError(
        `${project} includes no file in ${relativePath(root, dirname(app))}. --project names another config.`,
      );
    }
    const draft = readApp(sources);
    const source = sourceOf(this.target);
    const types = { version: 1, source, ...nameTypes(sources, draft) };
    const text = printFile(types, draft.controllers);

    const before = existsSync(file) ? readFileSync(file, 'utf8') : undefined;
    // Only a text that a formatter may have touched needs the slower comparison.
    const changed = before === undefined || (before === this.#lastText ? before !== text : !isSameCode(before, text));
    this.#lastText = text;
    if (changed && writes) replace(file, text);

    const fingerprint = fingerprintOf(types);
    const configs = source.project ? [configFile] : USUAL_CONFIGS.map((name) => join(root, name));
    const inputs = (writes || !changed) && stampInputs(sources, configs, startedAt);
    if (inputs)
      saveVerification(root, source, { fingerprint, inputs: { ...inputs, [relativePath(root, file)]: stampOf(file) } });
    return { file, changed, fingerprint, errors: [...draft.findings.errors], warnings: [...draft.findings.warnings] };
  }
}

/** A compiler that watches the file must never see half of it. */
function replace(file: string, text: string): void {
  const temporary = `${file}.${process.pid}.tmp`;
  writeFileSync(temporary, text);
  renameSync(temporary, file);
}
