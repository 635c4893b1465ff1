// A draft is a type on its way to the file. It has imports in place of classes, and slots in place of references.
import type * as format from '@tramline/http';
import type ts from '../compiler/typescript';
import type { Binding } from '../source/bindings';

export type Draft =
  | format.Keyword
  | Slot
  | Unsupported
  | DraftObject
  | format.LiteralType
  | format.TemplateType
  | format.ReplyType
  | format.ListType<Draft>
  | format.MapType<Draft>
  | format.TupleType<Draft>
  | format.UnionType<Draft>
  | format.ToJsonType<Draft>
  | format.EventsType<Draft>;

export interface DraftField extends Omit<format.Field<Draft>, 'from'> {
  readonly from?: Binding;
}

export interface DraftObject extends Omit<format.ObjectType<Draft>, 'class' | 'fields'> {
  readonly class?: Binding;
  readonly fields: readonly DraftField[];
}

export interface TypeName {
  readonly text: string;
  /** Tells apart two types of one name, and puts them in an order. */
  readonly origin: string;
  readonly description?: string;
}

/** A type that others may share, or that may contain itself. Whether it is written in place is settled at the end. */
export class Slot {
  readonly kind = 'slot';
  content: Draft = 'any';

  constructor(
    readonly name: TypeName | undefined,
    /** Its name if it has none, but needs one. */
    readonly fallbackName: string,
  ) {}
}

/** A type that cannot be described. */
export class Unsupported {
  readonly kind = 'unsupported';

  constructor(
    readonly reason: string,
    readonly fix: string,
    readonly declaration: ts.Node,
    /** To go on without it would skip a rule, so it is an error in a result too. */
    readonly hidesRules = false,
  ) {}
}

/** What `res.json()` returns. The handler has then answered by itself, with something that its type does not tell. */
export const RESPONSE: format.ReplyType = { kind: 'reply' };

/** The drafts directly inside one. */
export function childrenOf(draft: Draft): readonly Draft[] {
  if (typeof draft === 'string') return [];
  switch (draft.kind) {
    case 'slot':
      return [draft.content];
    case 'list':
    case 'set':
      return [draft.element];
    case 'map':
      return [draft.key, draft.element];
    case 'tuple':
      return [...draft.elements, ...(draft.rest ? [draft.rest] : []), ...(draft.tail ?? [])];
    case 'object':
      return [...draft.fields.map(({ type }) => type), ...(draft.indexes ?? []).map(({ element }) => element)];
    case 'union':
      return draft.members;
    case 'toJson':
      return draft.own ? [draft.json, draft.own] : [draft.json];
    case 'events':
      return [draft.data];
    default:
      return [];
  }
}

/** A union without repeats and without `never`. One member stands for itself. */
export function unionOf(drafts: readonly Draft[]): Draft {
  const flat = drafts.flatMap((draft) =>
    typeof draft === 'object' && draft.kind === 'union' ? draft.members : [draft],
  );
  const keyOf = (draft: Draft): unknown =>
    typeof draft === 'object' && ['literal', 'reply', 'template'].includes(draft.kind) ? JSON.stringify(draft) : draft;
  const members = [...new Map(flat.map((draft) => [keyOf(draft), draft])).values()].filter(
    (draft) => draft !== 'never',
  );
  if (members.includes('any')) return 'any';
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? 'never');
}
