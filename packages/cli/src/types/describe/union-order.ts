// The compiler orders a union's members by when it first met them. The file must not depend on that.
import type ts from '../compiler/typescript';
import type { Sources } from '../source/sources';
import { annotationOf, compareText } from '../source/syntax';
import { childrenOf, type Draft } from './draft';

export interface Member {
  readonly type: ts.Type;
  readonly draft: Draft;
}

/** In the order in which they are written, where that is known. Null and undefined come last. */
export function orderMembers(
  sources: Sources,
  members: readonly Member[],
  union: ts.Type,
  written: ts.TypeNode | undefined,
): Draft[] {
  if (members.length === 1) return [members[0]!.draft];
  const order = writtenOrder(sources, union, written);
  const ranks = new Map(order.map((type, index) => [type, index] as const).reverse());
  const rank = ({ type, draft }: Member): number => {
    if (draft === 'null' || draft === 'undefined') return order.length + (draft === 'null' ? 2 : 3);
    return ranks.get(type) ?? order.length + 1;
  };
  return members
    .map((member) => ({ draft: member.draft, rank: rank(member), ...placeOf(sources, member.type) }))
    .sort(
      (a, b) =>
        a.rank - b.rank ||
        compareText(a.file, b.file) ||
        a.number - b.number ||
        compareText(outline(a.draft, 4), outline(b.draft, 4)),
    )
    .map(({ draft }) => draft);
}

function writtenOrder(sources: Sources, type: ts.Type, written: ts.TypeNode | undefined, depth = 0): ts.Type[] {
  const { ts, checker } = sources;
  if (!(type.flags & ts.TypeFlags.Union)) return [type];
  const alias = sources.aliasOf(type);
  const node = alias ? annotationOf(sources.declarationsOf(alias.symbol)[0]) : written;
  if (type.flags & ts.TypeFlags.Boolean) return [...sources.partsOf(type)];
  if (!node || depth > 8) return [];
  const parts = ts.isUnionTypeNode(node) ? node.types : alias ? [] : [node];
  return parts.flatMap((part) => writtenOrder(sources, checker.getTypeFromTypeNode(part), undefined, depth + 1));
}

/** Members of an enum and written object types go by their place in the source, and other numbers by their size. */
function placeOf(sources: Sources, type: ts.Type): { file: string; number: number } {
  const { TypeFlags, SymbolFlags } = sources.ts;
  const symbol = type.flags & (TypeFlags.EnumLiteral | TypeFlags.Object) ? sources.symbolOf(type) : undefined;
  const [declaration] =
    symbol && symbol.flags & (SymbolFlags.EnumMember | SymbolFlags.TypeLiteral) ? sources.declarationsOf(symbol) : [];
  if (declaration) return { file: sources.files.nameOf(declaration.getSourceFile()), number: declaration.pos };
  return {
    file: '',
    number: type.flags & TypeFlags.NumberLiteral ? (type as ts.NumberLiteralType).value : Number.MAX_VALUE,
  };
}

/** Enough of a draft to tell it from its neighbours. */
function outline(draft: Draft, depth: number): string {
  if (typeof draft === 'string') return draft;
  if (draft.kind === 'slot') return draft.name ? draft.name.text + draft.name.origin : outline(draft.content, depth);
  if (draft.kind === 'literal') return `=${draft.value}${typeof draft.value}`;
  if (draft.kind === 'template') return draft.text;
  const names = draft.kind === 'object' ? draft.fields.map(({ name, optional }) => name + (optional ? '?' : '')) : [];
  const children = depth > 0 ? childrenOf(draft).map((child) => outline(child, depth - 1)) : [];
  return `${draft.kind}(${children.join()})${names.join()}`;
}
