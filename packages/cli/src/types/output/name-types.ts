import type { AppDraft } from '../app/read-app';
import { childrenOf, Slot, Unsupported, type Draft } from '../describe/draft';
import { Binding } from '../source/bindings';
import { qualifiedName, type Sources } from '../source/sources';
import { compareText } from '../source/syntax';

/** A type without a name is written out at each use, up to this many parts. */
const MAX_REPEATED_PARTS = 200;

/** The value of `types`, with a binding wherever the file has an imported name. */
export interface TypesValue {
  readonly named: Readonly<Record<string, unknown>>;
  readonly classes: unknown;
  readonly interceptors: unknown;
}

/** Settles which types stand under `named`, and puts references to them in place of their slots. */
export function nameTypes(sources: Sources, { classes, interceptors }: AppDraft): TypesValue {
  const roots = [
    ...classes.flatMap(({ methods = {}, instance }) => [
      ...Object.values(methods).flatMap(({ parameters, returns }) => [...parameters.map(({ type }) => type), returns]),
      instance,
    ]),
    ...interceptors.map(({ returns }) => returns),
  ].filter((draft) => draft !== undefined);
  const names = assignNames(slotsToName(roots));

  const write = (value: unknown): unknown => {
    if (value instanceof Slot) return names.has(value) ? { ref: names.get(value) } : write(value.content);
    if (value instanceof Unsupported) {
      const { kind, reason, fix, declaration } = value;
      const place = `${sources.files.nameOf(declaration.getSourceFile())}, ${qualifiedName(declaration)}`;
      return { kind, reason: `${reason}.`, fix, place };
    }
    if (typeof value !== 'object' || value === null || value instanceof Binding) return value;
    if (Array.isArray(value)) return value.map(write);
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, part]) => (part === undefined ? [] : [[key, write(part)]])),
    );
  };
  const named = [...names]
    .sort(([, a], [, b]) => compareText(a, b))
    .map(([slot, name]) => [name, write({ description: slot.name?.description, type: contentOf(slot) })]);
  return { named: Object.fromEntries(named), classes: write(classes), interceptors: write(interceptors) };
}

/** What a named type holds is never a reference itself. */
function contentOf(slot: Slot): Draft {
  const seen = new Set<Draft>();
  let content: Draft = slot;
  for (; content instanceof Slot && !seen.has(content); content = content.content) seen.add(content);
  return content instanceof Slot ? 'any' : content;
}

/** Those with a name, those that contain themselves, and large ones that are used again. */
function slotsToName(roots: readonly Draft[]): Set<Slot> {
  const chosen = new Set<Slot>();
  const waiting = [...roots];
  const sizes = new Map<Slot, number | 'open'>();
  const measure = (draft: Draft): number => {
    if (!(draft instanceof Slot)) return childrenOf(draft).reduce((sum, child) => sum + measure(child), 1);
    if (chosen.has(draft)) return 1;
    const size = sizes.get(draft);
    if (draft.name || size === 'open' || (size ?? 0) > MAX_REPEATED_PARTS) {
      chosen.add(draft);
      if (draft.name) waiting.push(draft.content);
      return 1;
    }
    if (size !== undefined) return size;
    sizes.set(draft, 'open');
    const measured = measure(draft.content);
    sizes.set(draft, measured);
    return measured;
  };
  // An array's iterator also visits what is added meanwhile.
  for (const draft of waiting) measure(draft);
  return chosen;
}

/** Of several types with one name, the first by its file keeps it, and the others get a number. */
function assignNames(slots: ReadonlySet<Slot>): Map<Slot, string> {
  const wish = ({ name, fallbackName }: Slot): string => name?.text ?? fallbackName;
  const wished = new Set([...slots].map(wish));
  const taken = new Set<string>();
  const ordered = [...slots].sort((a, b) => compareText(a.name?.origin ?? '~', b.name?.origin ?? '~'));
  return new Map(
    ordered.map((slot) => {
      let name = wish(slot);
      for (let number = 2; taken.has(name) || (name !== wish(slot) && wished.has(name)); number++)
        name = wish(slot) + number;
      taken.add(name);
      return [slot, name];
    }),
  );
}
