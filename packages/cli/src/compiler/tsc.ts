import { isAbsolute, normalize } from 'node:path';
import { isFile } from '../files/paths';
import { hasColour } from '../terminal/colour';
import { isCompiled } from './outputs';
import type { Project } from './project';

/** What one run of the compiler printed. */
export interface Report {
  /** The files that it compiles into the output, including those that are only imported. */
  readonly sources: readonly string[];
  readonly messages: string;
}

/** The arguments that make Node run the app's own compiler on its config. */
export function compilerArguments({ compiler, configFiles }: Project): string[] {
  const pretty = String(hasColour(process.stderr));
  const listing = ['--listFiles', '--explainFiles', 'false'];
  return [compiler.script, '--project', configFiles[0]!, '--noEmitOnError', ...listing, '--pretty', pretty];
}

export function readReport(project: Project, lines: readonly string[]): Report {
  const listed = new Set(lines.filter((line) => isAbsolute(line) && isFile(line)));
  const messages = lines.filter((line) => !listed.has(line)).join('\n');
  const sources = [...listed].map((file) => normalize(file)).filter((file) => isCompiled(project, file));
  return { sources, messages: messages.trim() };
}
