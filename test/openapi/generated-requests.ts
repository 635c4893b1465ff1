// A client that knows nothing but the document.
import fc from 'fast-check';

type Allows = (schema: object, value: unknown) => boolean;
type Pair = [name: string, text: string];

const instant = fc.date({ min: new Date('0001-01-02'), max: new Date('9999-12-30'), noInvalidDate: true });
const dateTime = fc
  .tuple(instant, fc.constantFrom('Z', 'z', '.5Z', '+05:30', '-01:00'), fc.constantFrom('T', 'T', 't'))
  .map(([date, end, middle]) => date.toISOString().slice(0, 19).replace('T', middle) + end);

/** The values of a format, less those that the manual lists as refused. */
const FORMATS: Record<string, fc.Arbitrary<string>> = {
  'date-time': dateTime,
  date: instant.map((date) => date.toISOString().slice(0, 10)),
  email: fc.emailAddress().filter((address) => address.length < 64 && /\.[a-z]{2,}$/.test(address)),
  uri: fc.oneof(fc.webUrl({ withQueryParameters: true, withFragments: true }), fc.constantFrom('urn:a:b', 'http://a')),
  hostname: fc.oneof(fc.domain(), fc.constantFrom('a', 'a.1', 'a.bc.')),
  uuid: fc.uuid(),
  ipv4: fc.ipV4(),
  ipv6: fc.ipV6(),
  binary: fc.constant('bytes'),
};
const anyText = fc.string({ unit: fc.constantFrom(...'ab.1 ,&=+%;"[]/é😀'), maxLength: 6 });
const anyNumber = fc.oneof(
  fc.integer({ min: -12, max: 12 }),
  fc.maxSafeInteger(),
  fc.double({ min: -99, max: 99, noNaN: true }),
);

/** Makes values for the schemas of one document, from the keywords alone. */
export class Values {
  constructor(
    readonly document: any,
    readonly allows: Allows,
    public seed: number,
  ) {}

  /** Up to `count` values that the schema allows and `fits` takes. */
  of(schema: any, count: number, fits: (value: unknown) => boolean = () => true): unknown[] {
    const tries = fc.sample(this.#candidates(schema, fits), { seed: this.seed++, numRuns: count * 5 });
    const values: unknown[] = JSON.parse(JSON.stringify(tries.filter((value) => value !== undefined)));
    return values.filter((value) => fits(value) && this.allows(schema, value)).slice(0, count);
  }

  #some(schema: any, fits: (value: unknown) => boolean): fc.Arbitrary<unknown> {
    const values = this.of(schema, 8, fits);
    return values.length > 0 ? fc.constantFrom(...values) : fc.constant(undefined);
  }

  #candidates(schema: any, fits: (value: unknown) => boolean): fc.Arbitrary<unknown> {
    if (schema.$ref) return this.#candidates(this.document.components.schemas[schema.$ref.split('/').pop()], fits);
    if ('const' in schema) return fc.constant(schema.const);
    if (schema.enum) return fc.constantFrom(...schema.enum);
    const choices = schema.anyOf ?? schema.oneOf;
    if (choices) return fc.oneof(...choices.map((choice: object) => this.#candidates(choice, fits)));
    return fc.oneof(...[schema.type].flat().map((type) => this.#ofType(type, schema, fits)));
  }

  #ofType(type: string, schema: any, fits: (value: unknown) => boolean): fc.Arbitrary<unknown> {
    if (type === 'null') return fc.constant(null);
    if (type === 'boolean') return fc.boolean();
    if (type === 'number' || type === 'integer') return anyNumber;
    if (type === 'array') return fc.array(this.#some(schema.items, fits), { maxLength: 3 });
    if (type === 'object' && schema.properties) {
      const members = Object.entries(schema.properties).map(([name, each]) => [name, this.#some(each, fits)]);
      return fc.record(Object.fromEntries(members), { requiredKeys: schema.required ?? [] });
    }
    if (type === 'object') {
      return fc.dictionary(fc.constantFrom('a', 'b c', '0', '7'), this.#some(schema.additionalProperties, fits));
    }
    const matching = schema.pattern && fc.stringMatching(new RegExp(schema.pattern), { size: 'xsmall' });
    return fc.oneof(
      ...([FORMATS[schema.format], matching].filter(Boolean) as fc.Arbitrary<string>[]),
      ...(schema.format ? [] : [anyText]),
    );
  }
}

/** Text has no way to write null, an empty list or an empty object, and takes a blank as absent. */
export function isWritable(value: unknown): boolean {
  if (typeof value !== 'object') return String(value).trim() !== '';
  return value !== null && Object.keys(value).length > 0 && Object.values(value).every(isWritable);
}

/** A header has visible ASCII, and commas between the items of a list. */
export function fitsHeader(value: unknown): boolean {
  return isWritable(value) && [value].flat().every((item) => /^[!-+\--~]+$/.test(String(item)));
}

/** The server refuses the segments `.` and `..`, between escaped slashes too. */
export function fitsPath(value: unknown): boolean {
  return isWritable(value) && !/(^|\/)\.\.?(\/|$)/.test(String(value));
}

/** The styles `deepObject`, and `form` with `explode`, which is the default. */
export function pairsOf(name: string, value: any, style = 'form'): Pair[] {
  if (typeof value !== 'object') return [[name, String(value)]];
  const entries = Object.entries(value);
  if (style === 'deepObject') return entries.flatMap(([key, each]) => pairsOf(`${name}[${key}]`, each, style));
  return entries.map(([key, each]) => [Array.isArray(value) ? name : key, String(each)]);
}

/** Where the parameters go, given a value for each that is sent. */
export function withParameters(path: string, sent: [parameter: any, value: any][]) {
  const headers: Record<string, string> = {};
  const query: Pair[] = [];
  const cookies: Pair[] = [];
  for (const [{ name, in: place, style }, value] of sent) {
    if (place === 'path') path = path.replace(`{${name}}`, () => [value].flat().map(encodeURIComponent).join());
    else if (place === 'header') headers[name] = String(value);
    else (place === 'query' ? query : cookies).push(...pairsOf(name, value, style));
  }
  headers.cookie = cookies.map(([name, text]) => `${name}=${encodeURIComponent(text)}`).join('; ');
  return { target: `${path}?${new URLSearchParams(query)}`, headers };
}

export function encodedBody(type: string, { encoding = {} }: any, value: any): RequestInit {
  if (type === 'application/json') return { headers: { 'content-type': type }, body: JSON.stringify(value) };
  const fields = Object.entries<any>(value);
  if (type !== 'multipart/form-data') {
    return { body: new URLSearchParams(fields.flatMap(([name, each]) => pairsOf(name, each, encoding[name]?.style))) };
  }
  const body = new FormData();
  for (const [name, each] of fields) {
    const { style, contentType } = encoding[name] ?? {};
    if (style) for (const pair of pairsOf(name, each, style)) body.append(...pair);
    // A list has a part for each item, and an object is JSON unless the encoding says otherwise.
    else {
      for (const item of [each].flat()) {
        if (typeof item === 'object')
          body.append(name, new Blob([JSON.stringify(item)], { type: contentType ?? 'application/json' }));
        else body.append(name, contentType ? new File([item], 'a', { type: contentType }) : String(item));
      }
    }
  }
  return { body };
}
