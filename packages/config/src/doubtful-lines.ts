import type { ConfigProblem } from './source';

const ASSIGNMENT = /^\s*(?:export\s+)?[\w.-]+(?:\s*=|:\s)(.*)$/s;
/** From an opening quote to the closing one, which may be on a later line. Only a comment may follow it. */
const QUOTED = /^\s*(['"`])((?:\\\1|(?!\1)[^])*)\1[^\S\n]*(?:#.*)?(?=\n|$)/;

type Doubt = readonly [message: string, fix: string];

/** The parser skips what it cannot read, and says nothing. These warnings name a line, and never show its text. */
export function doubtfulLines(file: string, text: string): ConfigProblem[] {
  const lines = text.split('\n');
  const warnings: ConfigProblem[] = [];
  for (let index = 0; index < lines.length; index++) {
    if (/^\s*(#|$)/.test(lines[index]!)) continue;
    const where = `${file}, line ${index + 1}`;
    const value = ASSIGNMENT.exec(lines[index]!)?.[1];
    const quoted = value?.trim() ? QUOTED.exec([value, ...lines.slice(index + 1)].join('\n')) : null;
    if (quoted) index += quoted[0].split('\n').length - 1;
    const doubt = quoted ? (quoted[1] === "'" ? undefined : doubtOfReference(quoted[2]!)) : doubtOfBare(value);
    if (doubt) warnings.push({ code: 'DOUBTFUL_ENV_LINE', where, message: doubt[0], fix: doubt[1] });
  }
  return warnings;
}

function doubtOfBare(value: string | undefined): Doubt | undefined {
  if (value === undefined) return ['The line is skipped.', 'Write it as NAME=value, or begin it with #.'];
  if (/^\s*['"`“”„‘’]/.test(value)) {
    return ['The quote is read as a part of the value.', 'Put the same straight quote at each end of the value.'];
  }
  const kept = value.split('#', 1)[0]!;
  if (kept !== value && !/\s$/.test(kept)) {
    return ['The value ends at its #.', 'Put the value in quotes, or a space before the comment.'];
  }
  return doubtOfReference(kept);
}

function doubtOfReference(value: string): Doubt | undefined {
  if (!/\$\{\w+[^}]*\}/.test(value)) return undefined;
  return ['${…} is not expanded.', 'Write the value out. If it is meant as it stands, put it in single quotes.'];
}
