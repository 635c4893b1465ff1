import {
  Controller,
  Get,
  Returns,
  type AppOptions,
  type AppTypes,
  type Context,
  type ResultType,
  type ReturnsOptions,
} from 'tramline';
import { serve } from '../support/serve';

export type TypeNode = AppTypes['named'][string]['type'];
type ObjectNode = Extract<TypeNode, { kind: 'object' }>;
type Field = ObjectNode['fields'][number];

/** A name that ends in `?` is optional. */
export function object(
  fields: Record<string, TypeNode>,
  more: Partial<ObjectNode> = {},
  each: Partial<Field> = {},
): ObjectNode {
  const list = Object.entries(fields).map(([name, type]) => ({
    name: name.replace(/\?$/, ''),
    type,
    optional: name.endsWith('?'),
    ...each,
  }));
  return { kind: 'object', fields: list, ...more };
}
export const list = (element: TypeNode): TypeNode => ({ kind: 'list', element });
export const union = (...members: TypeNode[]): TypeNode => ({ kind: 'union', members });
export const literal = (value: string | number | boolean): TypeNode => ({ kind: 'literal', value });
export const record = (element: TypeNode, key: TypeNode = 'string') => object({}, { indexes: [{ key, element }] });

/** An interceptor makes the result take another way: it is cut first, and written later. */
export const passing = (_ctx: Context, next: () => Promise<unknown>) => next();

interface Declared {
  returns?: [ResultType, ReturnsOptions?];
  type?: TypeNode;
  named?: Record<string, TypeNode>;
  classes?: AppTypes['classes'];
}

/** The options of an app whose route `GET /` has that `@Returns`, that return type, or both. */
export function appOf(
  { returns, type, named = {}, classes = [] }: Declared,
  handler: () => unknown = () => {},
): AppOptions {
  @Controller()
  class Results {
    @Get() get(): unknown {
      return handler();
    }
  }
  if (returns)
    Reflect.decorate(
      [Returns(...returns)],
      Results.prototype,
      'get',
      Object.getOwnPropertyDescriptor(Results.prototype, 'get'),
    );
  const types: AppTypes | undefined = type && {
    version: 1,
    named: Object.fromEntries(Object.entries(named).map(([name, node]) => [name, { type: node }])),
    classes: [...classes, { class: Results, name: 'Results', methods: { get: { parameters: [], returns: type } } }],
  };
  return { controllers: [Results], types };
}

/** Serves one declaration, with and without an interceptor. Each function checks that the two agree. */
export async function declaring(declared: Declared, options: AppOptions = {}) {
  let result: unknown;
  const app = { ...appOf(declared, () => result), ...options };
  const both = [await serve(app), await serve({ ...app, interceptors: [passing] })];
  const ask = async (value: unknown, path = '/') => {
    result = value;
    const [direct, intercepted] = [await both[0].http.get(path), await both[1].http.get(path)];
    expect(intercepted.status).toBe(direct.status);
    if (direct.status < 500) expect(intercepted.text).toBe(direct.text);
    return direct;
  };
  const lastErrors = () => both.map(({ logs }) => logs.findLast(({ level }) => level === 'error')?.err?.message);
  return {
    ask,
    logs: both[0].logs,
    /** The body that a result is sent as. */
    async sent(value: unknown, path?: string) {
      const { status, text } = await ask(value, path);
      expect([status, ...(status === 200 ? [] : lastErrors())]).toEqual([200]);
      return JSON.parse(text);
    },
    /** The logged message for a result that cannot be sent. */
    async refused(value: unknown) {
      expect((await ask(value)).status).toBe(500);
      const [direct, intercepted] = lastErrors();
      expect(intercepted).toBe(direct);
      return direct as string;
    },
  };
}

export const returning = (...returns: [ResultType, ReturnsOptions?]) => declaring({ returns });
export const typed = (type: TypeNode, named?: Declared['named']) => declaring({ type, named });
export const instance = <Type extends object>(type: new () => Type, row: object) => Object.assign(new type(), row);
