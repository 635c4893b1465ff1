import { existsSync, readFileSync, statSync } from 'node:fs';
import { CommandError } from '../command-error';

// Node's own util.parseEnv is of no use on Node 20: it takes an indented comment, or a line with no "=", for a name.
const NAME = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)\s*/;
const QUOTED = /^(["'`])((?:\\\1|(?!\1)[^])*)\1[^\S\n]*(?:#.*)?(?=\n|$)/;
const BLANK = /^\s*(#|$)/;

/** What a decoder puts in place of bytes that are not text. */
const NOT_DECODED = '\uFFFD';

export interface EnvFile {
  readonly variables: Readonly<Record<string, string>>;
  /** The numbers of the lines that set nothing and are no comment. Their text may be secret. */
  readonly skippedLines: readonly number[];
}

/** Reads a .env file by dotenv's rules. A file that is not there sets nothing. */
export function readEnvFile(file: string): EnvFile {
  // Python's virtual environments are often folders of this name.
  const bytes = existsSync(file) && !statSync(file).isDirectory() ? readFileSync(file) : Buffer.alloc(0);
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) throw unreadable('It mixes UTF-8 and UTF-16, or is not text.');
  const parsed = parseEnv(text);
  const damaged = Object.keys(parsed.variables).filter((name) => parsed.variables[name]!.includes(NOT_DECODED));
  if (damaged.length > 0) throw unreadable(`The value of ${damaged.join(', ')} is in another encoding.`);
  return parsed;
}

export function parseEnv(text: string): EnvFile {
  const lines = text.split(/\r\n?|\n/);
  const variables = new Map<string, string>();
  const skippedLines: number[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    const [start, name] = NAME.exec(line) ?? [];
    if (start === undefined) {
      if (!BLANK.test(line)) skippedLines.push(index + 1);
      continue;
    }
    const rest = line.slice(start.length);
    // A value in quotes may go on over the next lines.
    const [, quote, quoted] = QUOTED.exec([rest, ...lines.slice(index + 1)].join('\n')) ?? [];
    if (quoted !== undefined) index += quoted.split('\n').length - 1;
    variables.set(name!, quoted === undefined ? plainValue(rest) : quotedValue(quote!, quoted));
  }
  return { variables: Object.fromEntries(variables), skippedLines };
}

function plainValue(rest: string): string {
  const value = rest.split('#')[0]!.trim();
  // Quotes that are not escaped inside a pair, as in "{"a":1}", are part of the value.
  const [, quote, quoted] = /^(["'`])(.*)\1$/.exec(value) ?? [];
  return quoted === undefined ? value : quotedValue(quote!, quoted);
}

function quotedValue(quote: string, text: string): string {
  return quote === '"' ? text.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : text;
}

function unreadable(reason: string): CommandError {
  return new CommandError(`.env cannot be read. ${reason} Save the file as UTF-8.`);
}

/** Windows PowerShell writes UTF-16. Where it has no byte order mark, the first character's zero byte shows it. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}
