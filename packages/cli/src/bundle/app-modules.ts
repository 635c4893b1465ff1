// The bundle's folder stands for the app's. Each of the app's modules is told that it is where it was, but below that
// folder, so a path from `__dirname` or `import.meta` leads to the copy of what it led to before.
import type { Plugin } from './load-esbuild';
import { readFileSync } from 'node:fs';
import type { Project } from '../compiler/project';
import { isWithin } from '../files/paths';
import { scanModule } from '../imports/scan-module';
import { tokenize } from '../imports/tokens';
import { contentsModule } from './contents-module';
import { placeOf } from './output-folder';
import { releaseOwnRequire } from './own-require';
import type { AppSettings } from './read-settings';

export interface AppModules {
  readonly project: Project;
  /** The compiled file that starts the app. */
  readonly main: string;
  readonly settings: AppSettings;
}

/** Each replacement is as long as the code that it replaces, so that the compiler's source map stays true. */
const EVERYWHERE = { 'import.meta': '$importMeta' };

/** The usual ways in which a file asks whether it is the one that was started. */
const IN_MAIN = { ...EVERYWHERE, 'require.main': '$requireMain', 'process.argv[1]': '$startedProgram' };

/** What must stay at the start of a file. */
const OPENING = /^\uFEFF?(#!.*\n)?(["']use strict["'];)?/;

export function appModules({ project, main, settings }: AppModules): Plugin {
  return {
    name: 'app-modules',
    setup(build) {
      build.onResolve({ filter: /^tramline:contents$/ }, () => ({ path: 'contents', namespace: 'tramline' }));
      build.onLoad({ filter: /^contents$/, namespace: 'tramline' }, () => ({
        contents: contentsModule(project, settings),
        resolveDir: project.root,
      }));
      build.onLoad({ filter: /\.[cm]?js$/ }, ({ path }) => {
        if (!isWithin(project.outDir, path)) return undefined;
        return {
          contents: relocate(releaseOwnRequire(readFileSync(path, 'utf8')), placeOf(project, path), path === main),
        };
      });
    },
  };
}

/** The main file is always changed, so that the list of the bundle's contents is the first thing to run. */
function relocate(code: string, place: string, isMain: boolean): string {
  if (!isMain && !/__dirname|__filename|import\.meta/.test(code)) return code;
  const locate = `locate(${JSON.stringify(place)}, ${isMain})`;
  const lines = scanModule(code).isEsModule
    ? [`import * as $contents from "tramline:contents"; var $importMeta = $contents.${locate};`]
    : [
        `var $importMeta = require("tramline:contents").${locate};`,
        'var __filename = $importMeta.filename, __dirname = $importMeta.dirname;',
        isMain ? 'var $requireMain = $importMeta.main ? module : require.main;' : '',
      ];
  if (isMain) lines.push('var $startedProgram = $importMeta.main ? $importMeta.filename : process.argv[1];');
  return replaceCode(code, isMain ? IN_MAIN : EVERYWHERE).replace(OPENING, (opening) => opening + lines.join(''));
}

/** Strings and comments are left alone. */
function replaceCode(code: string, replacements: Readonly<Record<string, string>>): string {
  const tokens = tokenize(code);
  return tokens.reduce((edited, { kind, start }, index) => {
    if (kind !== 'word' || tokens[index - 1]?.text === '.') return edited;
    const found = Object.keys(replacements).find(
      (text) => code.startsWith(text, start) && !/[\w$]/.test(code[start + text.length] ?? ''),
    );
    return found ? edited.slice(0, start) + replacements[found] + edited.slice(start + found.length) : edited;
  }, code);
}
