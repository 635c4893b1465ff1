import { isDeepStrictEqual } from 'node:util';
import type { Identity } from './identity';
import type { Direction, JsonSchema } from './json-schema';
import { compareText, componentName, Names } from './names';

const PLACE = '#/components/schemas/';

/** A named schema. Its name depends on what else the document holds, so references learn it as they become JSON. */
class Component {
  schema: JsonSchema = {};

  constructor(public name: string) {}

  toJSON(): string {
    return PLACE + this.name;
  }
}

/** What one type or schema has become. */
type Forms = Identity & Partial<Record<Direction, Component>>;

/** The named schemas of one document. */
export class Components {
  readonly #all: Forms[] = [];
  readonly #byFirstSource = new Map<unknown, Forms[]>();
  #count = 0;

  /** A reference to a schema, which is built the first time and may refer to itself. */
  refer(identity: Identity, direction: Direction, build: () => JsonSchema): JsonSchema {
    const forms = this.#formsOf(identity);
    if (!forms[direction]) {
      // Until the names are settled, a number keeps references apart when they are compared.
      const component = (forms[direction] = new Component(String(this.#count++)));
      component.schema = build();
    }
    return { $ref: forms[direction] };
  }

  /** Settles the names. Call it once nothing more will be referred to. */
  finish(): Record<string, JsonSchema> {
    const names = new Names();
    const merged = alikeBothWays(this.#all);
    const components: Component[] = [];
    // These are named last, so that a generated name such as User2 or UserInput never takes the name of a real class.
    const madeUp: [Component, string][] = [];
    for (const forms of this.#all) {
      const { name, input, output } = forms;
      const main = (output ?? input)!;
      if (names.has(name)) madeUp.push([main, name]);
      else main.name = names.claim(name);
      components.push(main);
      if (!input || !output || merged.has(forms)) continue;
      madeUp.push([input, `${name}Input`]);
      components.push(input);
    }
    for (const [component, name] of madeUp) component.name = names.claim(name);
    for (const { input, output } of merged) input!.name = output!.name;

    components.sort((a, b) => compareText(a.name, b.name));
    return Object.fromEntries(components.map(({ name, schema }) => [name, schema]));
  }

  #formsOf(identity: Identity): Forms {
    const { source, name } = identity;
    const similar = this.#byFirstSource.get(source[0]) ?? [];
    const known = similar.find(
      (each) => each.source.length === source.length && each.source.every((part, index) => part === source[index]),
    );
    if (known) return known;
    const forms = { ...identity, name: componentName(name, 'Schema') };
    this.#all.push(forms);
    this.#byFirstSource.set(source[0], [...similar, forms]);
    return forms;
  }
}

/**
 * The types whose input and output have the same schema. Types may contain each other, so all are first taken to be
 * alike, and those that then differ are dropped until none does.
 */
function alikeBothWays(all: readonly Forms[]): Set<Forms> {
  const alike = new Set(all.filter(({ mayMerge, input, output }) => mayMerge && input && output));
  const dataOf = ({ schema }: Component): unknown => JSON.parse(JSON.stringify(schema));
  for (const { input, output } of alike) input!.name = output!.name;
  for (let size = Infinity; alike.size < size;) {
    size = alike.size;
    for (const forms of alike) {
      if (isDeepStrictEqual(dataOf(forms.input!), dataOf(forms.output!))) continue;
      alike.delete(forms);
      forms.input!.name += 'Input';
    }
  }
  return alike;
}

/** The schema itself, or the one that it refers to. */
export function resolved(schema: JsonSchema): JsonSchema {
  return schema.$ref instanceof Component ? resolved(schema.$ref.schema) : schema;
}

/** The schema and its alternatives, each resolved. */
export function formsOf(schema: JsonSchema): JsonSchema[] {
  const form = resolved(schema);
  return [form, ...(form.anyOf ?? form.oneOf ?? []).flatMap(formsOf)];
}
