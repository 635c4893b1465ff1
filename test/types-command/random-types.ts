/** A type as code, and a way to make values that fit it, or nearly do. */
export interface RandomType {
  readonly code: string;
  readonly sample: (depth: number) => unknown;
}

const KEYS = ['a', 'b', 'c', 'kind'];
const SCALARS = [
  null,
  true,
  false,
  0,
  1,
  2,
  -1.5,
  '',
  ' ',
  'x',
  'y',
  '1',
  'true',
  'null',
  'id-1',
  'id-',
  'id-x',
  'id-1e3',
  'id-0x1f',
  'id- 2',
  '1.2.3',
  '1.2.3.4',
  'a-b',
  '-',
  'AB',
];

const PRELUDE = [
  'export enum Level { Low = 1, High = 2 }',
  'export interface Box<T> { a: T; b?: Box<T>[] }',
  'export type Nullable<T> = { [K in keyof T]: T[K] | null };',
  'export type Element<T> = T extends readonly (infer E)[] ? E : never;',
];

/** Makes types, and JSON values for them. The same seed gives the same ones. */
export class RandomTypes {
  readonly declarations = [...PRELUDE];

  constructor(private state: number) {}

  type(depth: number): RandomType {
    const made = depth === 0 ? this.#scalar() : this.#composite(depth - 1);
    // A wrong value deep inside a right one is what a check is most likely to miss.
    return {
      code: `(${made.code})`,
      sample: (level) => (this.#below(12) === 0 ? this.#anyValue(2) : made.sample(level)),
    };
  }

  #below(limit: number) {
    this.state = (this.state * 48271) % 2147483647;
    return this.state % limit;
  }

  #pick<Item>(items: readonly Item[]) {
    return items[this.#below(items.length)]!;
  }

  #some<Item>(most: number, make: () => Item) {
    return Array.from({ length: this.#below(most + 1) }, make);
  }

  #anyValue(depth: number): unknown {
    const kind = depth === 0 ? 0 : this.#below(4);
    if (kind < 2) return this.#pick(SCALARS);
    const parts = this.#some(2, () => this.#anyValue(depth - 1));
    return kind === 2 ? parts : Object.fromEntries(parts.map((part) => [this.#pick(KEYS), part]));
  }

  #scalar(): RandomType {
    const literal = this.#pick(SCALARS);
    const texts = SCALARS.filter((each) => typeof each === 'string');
    const [code, values] = this.#pick<[string, unknown[]]>([
      ['string', texts],
      ['number', [0, 1, -1.5]],
      ['boolean', [true, false]],
      ['null', [null]],
      ['unknown', SCALARS],
      ['object', [{}, [], { a: 1 }]],
      ['{}', SCALARS],
      ['Level', [1, 2, 0]],
      ['"x" | "y"', ['x', 'y']],
      [JSON.stringify(literal), [literal]],
      ['`id-${number}`', texts.filter((text) => text.startsWith('id'))],
      ['`${number}.${number}.${number}`', ['1.2.3', '1.2.3.4', '1.2.3.4.5', '1..3']],
      ['`${string}-${string}`', ['a-b', '-', 'id-', 'x']],
      ['Uppercase<string>', ['AB', '1', 'x', 'É', 'é']],
    ]);
    return { code, sample: () => this.#pick(values) };
  }

  /** The first field is required, since TypeScript has a rule of its own for types whose fields are all optional. */
  #object(depth: number, keys: readonly string[], tag?: string): RandomType {
    const fields = keys.map((key, index) => ({
      key,
      optional: index > 0 && this.#below(2) === 0,
      type: this.type(depth),
    }));
    if (tag)
      fields.push({
        key: 'kind',
        optional: false,
        type: { code: `"${tag}"`, sample: () => (this.#below(8) ? tag : 'x') },
      });
    return {
      code: `{ ${fields.map(({ key, optional, type }) => `${key}${optional ? '?' : ''}: ${type.code}`).join('; ')} }`,
      sample: (level) => {
        const sent = fields.filter(({ optional }) => this.#below(optional ? 2 : 15) > 0);
        return {
          ...(this.#below(6) === 0 && { extra: 1 }),
          ...Object.fromEntries(sent.map(({ key, type }) => [key, type.sample(level)])),
        };
      },
    };
  }

  #composite(depth: number): RandomType {
    const [one, other] = [this.type(this.#below(depth + 1)), this.type(this.#below(depth + 1))];
    const object = (...keys: string[]) => this.#object(depth, keys);
    const anyOf = (...members: RandomType[]): RandomType => ({
      code: members.map(({ code }) => code).join(' | '),
      sample: (level) => this.#pick(members).sample(level),
    });
    const both = (code: (a: string, b: string) => string, a: RandomType, b: RandomType): RandomType => ({
      code: code(a.code, b.code),
      sample: (level) => ({ ...(a.sample(level) as object), ...(b.sample(level) as object) }),
    });
    const around = (before: string, type: RandomType, after: string) => ({ ...type, code: before + type.code + after });
    const many = (level: number) => this.#some(2, () => one.sample(level));
    const keyed = (keys: string[]) => (level: number) =>
      Object.fromEntries(many(level).map((value) => [this.#pick(keys), value]));

    return this.#pick<() => RandomType>([
      () => object('a', 'b', 'c'),
      () => ({ code: `readonly ${one.code}[]`, sample: many }),
      () => ({ code: `[${other.code}, ${one.code}?]`, sample: (level) => [other.sample(level), ...many(level)] }),
      () => ({ code: `[...${one.code}[], ${other.code}]`, sample: (level) => [...many(level), other.sample(level)] }),
      () => ({ code: `Record<string, ${one.code}>`, sample: keyed(KEYS) }),
      () => ({
        code: `Record<"a" | "b", ${one.code}>`,
        sample: (level) => ({ a: one.sample(level), ...keyed(['b'])(level) }),
      }),
      () => ({ code: `{ [key: \`x-\${string}\`]: ${one.code} }`, sample: keyed(['x-a', 'x-', 'a']) }),
      () => anyOf(one, other),
      () => anyOf(object('a', 'b'), object('b', 'c'), one),
      () => anyOf(this.#object(depth, ['a'], 'p'), this.#object(depth, ['a', 'b'], 'q')),
      () => both((a, b) => `${a} & ${b}`, object('a'), object('b', 'c')),
      () => both((a, b) => `Partial<${a}> & ${b}`, object('a', 'b'), object('c')),
      () => around('Omit<', object('a', 'b', 'c'), ', "b">'),
      () => around('Required<', object('a', 'b'), '>'),
      () => around('Nullable<', object('a', 'b'), '>'),
      () => around('Element<', one, '[]>'),
      () => {
        const sample = (level: number): unknown => ({
          a: one.sample(level),
          b: level < 2 ? this.#some(2, () => sample(level + 1)) : [],
        });
        return { code: `Box<${one.code}>`, sample };
      },
      () => {
        const name = `Tree${this.declarations.length}`;
        this.declarations.push(`export type ${name} = ${one.code} | { c: ${name} } | ${name}[];`);
        const sample = (level: number): unknown =>
          level > 2
            ? one.sample(level)
            : this.#pick([() => one.sample(level), () => ({ c: sample(level + 1) }), () => [sample(level + 1)]])();
        return { code: name, sample };
      },
    ])();
  }
}
