import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** Where something was written. Capturing it is cheap: the stack is turned into text only for a report. */
export interface SourcePosition {
  readonly stack?: string;
}

/** The position of the code that called `callee`. */
export function callerOf(callee: (...args: never[]) => unknown): SourcePosition {
  const position = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 1;
  Error.captureStackTrace(position, callee);
  Error.stackTraceLimit = limit;
  return position;
}

/** A frame is `at name (file:1:2)`, or `at file:1:2`. The file's name may have parentheses too. */
const FRAME = /^\s*at (?:async )?(?:.*? \((?=.*\)$))?(.+?):(\d+):(\d+)\)?$/m;

/** `file:line:column`, in the TypeScript source if a source map lies beside the compiled file. */
export function formatPosition(position: SourcePosition | undefined): string | undefined {
  const [, location, line, column] = FRAME.exec(String(position?.stack)) ?? [];
  if (location === undefined) return undefined;
  const file = location.startsWith('file:') ? fileURLToPath(location) : location;
  return originalPosition(file, Number(line), Number(column)) ?? `${file}:${line}:${column}`;
}

function originalPosition(file: string, line: number, column: number): string | undefined {
  try {
    const map = new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')));
    const entry = map.findEntry(line - 1, column - 1);
    if (!('originalSource' in entry)) return undefined;
    const source = fileURLToPath(new URL(entry.originalSource, pathToFileURL(file)));
    return `${source}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  } catch {
    // Without a usable map, the compiled position still helps.
    return undefined;
  }
}
