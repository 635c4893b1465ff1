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

/** What one class or schema has become. */
type Forms = { readonly source: readonly unknown[]; readonly name: string } & Partial<Record<Direction, Component>>;

/** The named schemas of one document. */
export class Components {
  readonly #all: Forms[] = [];
  #count = 0;

  /**
   * A reference to a schema, which is built the first time and may refer to itself. Two calls with the same `source`
   * share one schema.
   */
  refer(source: readonly unknown[], name: string, direction: Direction, build: () => JsonSchema): JsonSchema {
    const isSame = (other: readonly unknown[]): boolean =>
      other.length === source.length && other.every((part, index) => part === source[index]);
    let forms = this.#all.find((each) => isSame(each.source));
    if (!forms) this.#all.push((forms = { source, name: componentName(name, 'Schema') }));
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
    const components: Component[] = [];
    // These are named last, so that a generated name such as User2 or UserInput never takes the name of a real class.
    const madeUp: [Component, string][] = [];
    for (const { name, input, output } of this.#all) {
      const main = (output ?? input)!;
      if (names.has(name)) madeUp.push([main, name]);
      else main.name = names.claim(name);
      if (input && output) madeUp.push([input, `${name}Input`]);
      components.push(...[input, output].filter((form) => form !== undefined));
    }
    for (const [component, name] of madeUp) component.name = names.claim(name);

    components.sort((a, b) => compareText(a.name, b.name));
    return Object.fromEntries(components.map(({ name, schema }) => [name, schema]));
  }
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
