import type { TemplateType } from '@tramline/http';
import type ts from '../compiler/typescript';
import type { Compilation } from '../compiler/compilation';

const ANY_CHARACTER = '[\\s\\S]';

/** What `Uppercase<string>` and its like allow. CWU is "changes when uppercased". */
const CASES: Readonly<Record<string, (character: string) => string>> = {
  Uppercase: (character) => `(?:(?!\\p{CWU})${character})*`,
  Lowercase: (character) => `(?:(?!\\p{CWL})${character})*`,
  Capitalize: (character) => `(?:(?!\\p{CWU})${character}+)?`,
  Uncapitalize: (character) => `(?:(?!\\p{CWL})${character}+)?`,
};

/**
 * The compiler ends each placeholder but the last where the text after it first occurs. A pattern that does the same
 * accepts the same strings, and has only one way to match, so no input makes it slow.
 */
export function describeTemplate(compilation: Compilation, type: ts.Type): TemplateType {
  const isTemplate = type.flags & compilation.ts.TypeFlags.TemplateLiteral;
  const texts = isTemplate ? (type as ts.TemplateLiteralType).texts : ['', ''];
  const holes = isTemplate ? compilation.partsOf(type) : [type];
  const parts = holes.map((hole, index) => {
    const after = texts[index + 1]!;
    const isLast = index === holes.length - 1;
    if (isLast || after !== '') return placeholder(compilation, hole, isLast ? '' : after) + escape(after);
    // Directly before another placeholder, it takes one character.
    return isNumeric(compilation, hole) ? '\\d' : ANY_CHARACTER;
  });
  const written = holes.map((hole, index) => `\${${compilation.checker.typeToString(hole)}}${texts[index + 1]}`);
  const text = isTemplate ? `\`${texts[0]}${written.join('')}\`` : compilation.checker.typeToString(type);
  return { kind: 'template', pattern: `^${escape(texts[0]!)}${parts.join('')}$`, text };
}

function isNumeric({ ts }: Compilation, hole: ts.Type): boolean {
  return (hole.flags & (ts.TypeFlags.Number | ts.TypeFlags.BigInt)) !== 0;
}

function placeholder(compilation: Compilation, hole: ts.Type, end: string): string {
  const { TypeFlags } = compilation.ts;
  if (hole.flags & TypeFlags.Intersection) {
    const primitive = compilation.partsOf(hole).find(({ flags }) => !(flags & TypeFlags.Object));
    if (primitive) return placeholder(compilation, primitive, end);
  }
  const one = (set: string): string => (end && new RegExp(set).test(end[0]!) ? `(?:(?!${escape(end)})${set})` : set);
  const [digit, space, zero] = [one('\\d'), one('\\s'), one('0')];
  const radix = `${zero}(?:${one('[xX]')}${one('[\\da-fA-F]')}+|${one('[oO]')}${one('[0-7]')}+|${one('[bB]')}${one('[01]')}+)`;
  if (hole.flags & TypeFlags.BigInt) return `${one('-')}?(?:${zero}|${one('[1-9]')}${digit}*|${radix})`;
  if (hole.flags & TypeFlags.Number) {
    // It is any text but the empty one that Number() can read.
    const [sign, point] = [one('[+-]'), one('\\.')];
    const decimal = `${sign}?(?:${digit}+(?:${point}${digit}*)?|${point}${digit}+)(?:${one('[eE]')}${sign}?${digit}+)?`;
    return `(?:${space}*(?:${decimal}|${radix})${space}*|${space}+)`;
  }
  const character = end.length === 1 ? `[^${end.replace(/[\\\]^]/, '\\$&')}]` : one(ANY_CHARACTER);
  const mapping = hole.flags & TypeFlags.StringMapping ? CASES[compilation.symbolOf(hole)!.name] : undefined;
  return mapping ? mapping(character) : `${character}*`;
}

function escape(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
