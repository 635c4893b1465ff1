import type ts from '../compiler/typescript';
import { childrenOf, Unsupported, type Draft, type DraftField } from '../describe/draft';
import type { Reason } from '../describe/reasons';
import type { ClassValue } from '../source/classes';
import { lineOf, qualifiedName, type Sources } from '../source/sources';
import { lostRulesOf } from './lost-rules';

type Use = 'input' | 'result';

/** What the command has to tell. Each text has the place, the cause and the fix. */
export class Findings {
  readonly errors = new Set<string>();
  readonly warnings = new Set<string>();
  readonly #uses: { readonly use: Use; readonly draft: Draft; readonly site: ts.Node }[] = [];

  constructor(private readonly sources: Sources) {}

  /** `place` is a node, or the name of a file. */
  add(severity: 'errors' | 'warnings', place: ts.Node | string, { reason, fix }: Reason): void {
    this[severity].add(`${typeof place === 'string' ? place : lineOf(this.sources, place)}: ${reason}.\n  Fix: ${fix}`);
  }

  /** Notes that a type is taken from a client, or sent to one. It may not be filled in yet. */
  use(use: Use, draft: Draft, site: ts.Node): void {
    this.#uses.push({ use, draft, site });
  }

  /** Reports each unsupported type that a use reaches, once. */
  reportUnsupported(converted: WeakSet<DraftField>): void {
    const reported = new Set<Unsupported>();
    for (const kind of ['input', 'result'] as const) {
      const seen = new Set<Draft>();
      for (const { draft, site } of this.#uses.filter(({ use }) => use === kind)) {
        const waiting = [draft];
        for (const each of waiting) {
          if (seen.has(each)) continue;
          seen.add(each);
          waiting.push(...partsInUse(each, kind, converted));
          if (!(each instanceof Unsupported) || reported.has(each)) continue;
          reported.add(each);
          this.#report(each, kind, site);
        }
      }
    }
  }

  /** Warns of each use whose type was made from a class, and has lost that class's rules. */
  reportLostRules(hasRules: (value: ClassValue) => boolean): void {
    for (const { draft, site } of this.#uses) {
      for (const { name } of lostRulesOf(this.sources, site, draft, hasRules)) {
        this.add('warnings', site, {
          reason: `The type of ${qualifiedName(site)} is made from ${name} in a way that loses its decorators, such as @Exclude`,
          fix: `Use ${name}, or Pick<>, Omit<> or Partial<> of it. To rename a field, use @Expose({ name }). Or write a type of its own.`,
        });
      }
    }
  }

  #report({ reason, fix, declaration, hidesRules }: Unsupported, use: Use, site: ts.Node): void {
    if (hidesRules) return this.add('errors', declaration, { reason, fix });
    const subject = declaration === site ? '' : `${qualifiedName(declaration)}, in `;
    const what = use === 'input' ? `the input ${qualifiedName(site)}` : `the result of ${qualifiedName(site)}`;
    const text = `Cannot ${use === 'input' ? 'check' : 'describe'} ${subject}${what}. ${reason}`;
    // The user cannot change a package, so the place is then where the app uses it.
    const place = declaration.getSourceFile().isDeclarationFile ? site : declaration;
    this.add(use === 'input' ? 'errors' : 'warnings', place, { reason: text, fix });
  }
}

function partsInUse(draft: Draft, use: Use, converted: WeakSet<DraftField>): readonly Draft[] {
  if (typeof draft === 'string') return [];
  if (draft.kind === 'toJson') return use === 'result' ? [draft.json] : draft.own ? [draft.own] : [];
  if (draft.kind !== 'object') return childrenOf(draft);
  return childrenOf({ ...draft, fields: draft.fields.filter((field) => !converted.has(field) && !field.accessor) });
}
