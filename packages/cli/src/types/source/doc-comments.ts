import type ts from '../compiler/typescript';

export interface DocComment {
  /** All that stands before the first tag. */
  readonly text?: string;
  readonly deprecated?: true;
  /** The text of each `@param`, by the parameter's name. */
  readonly parameters: ReadonlyMap<string, string>;
}

/** Comments and space, one piece at a time. */
const TRIVIA = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const TRAILING = /[ \t]*\/\*.*\*\/[ \t]*$/my;
const NONE: DocComment = { parameters: new Map() };

/**
 * The doc comment of a declaration, which may also stand after its decorators. It is read from the text, because the
 * versions of the compiler do not agree on its line breaks and links.
 */
export function docCommentOf(node: ts.Node | undefined): DocComment {
  if (!node) return NONE;
  const { text } = node.getSourceFile();
  const ends = (node as { modifiers?: readonly ts.Node[] }).modifiers?.map(({ end }) => end) ?? [];
  const comment = [node.pos, ...ends].map((start) => lastCommentAt(text, start)).find(Boolean);
  return comment ? parse(comment) : NONE;
}

function lastCommentAt(text: string, start: number): string | undefined {
  let last: string | undefined;
  // A comment at the end of a line is about what stands before it.
  TRAILING.lastIndex = start;
  TRIVIA.lastIndex = /[;,]/.test(text[start - 1] ?? '') && TRAILING.test(text) ? TRAILING.lastIndex : start;
  for (let piece; (piece = TRIVIA.exec(text)?.[0]);) {
    if (piece.startsWith('/**')) last = piece;
  }
  return last;
}

function parse(comment: string): DocComment {
  const body = comment
    .slice(3, -2)
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/^\s*(\* ?)?/, '').trimEnd())
    .join('\n')
    .replace(
      /\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}/g,
      (_, target: string, label: string) => label || target,
    );
  const [text, ...tags] = `\n${body}`.split(/\n\s*(?=@\w)| (?=@(?:deprecated|param|returns?|example)\b)/);
  const parameters = new Map<string, string>();
  for (const tag of tags) {
    const [, name, about] = /^@param\s+(?:\{[^}]*\}\s*)?\[?([\w$]+)\S*\s+(?:-\s+)?([^]+)/.exec(tag) ?? [];
    if (name && about!.trim()) parameters.set(name, about!.trim());
  }
  const deprecated = tags.some((tag) => /^@deprecated\b/.test(tag)) || undefined;
  return { text: text!.trim() || undefined, deprecated, parameters };
}

/** The first paragraph is the summary, and the rest the description. */
export function splitSummary(text: string | undefined): { summary?: string; description?: string } {
  const [first, ...rest] = text?.split(/\n{2,}/) ?? [];
  return { summary: first?.replace(/\s*\n\s*/g, ' '), description: rest.join('\n\n') || undefined };
}
