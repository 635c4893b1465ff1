import type { Exchange } from '../chain/exchange';
import type { ParameterPlan, TextParameterPlan } from '../compile/input';
import { emptyFields } from '../message/urlencoded';
import { nestFields, nestedField } from './text/nested-fields';

type Values = Readonly<Record<string, unknown>>;
type Source = (exchange: Exchange) => unknown;

/** Gives what was sent for a parameter, before conversion. `siblings` are the handler's other parameters. */
export function textSource(plan: TextParameterPlan, siblings: readonly ParameterPlan[], maxDepth: number): Source {
  const { source, name, value } = plan;
  if (name === undefined) {
    if (source === 'path') return ({ req }) => req.params;
    if (source === 'header') return ({ req }) => req.headers;
    if (source === 'cookie') return cookiesOf;
    if (value.kind === 'unchecked') return ({ req }) => req.query;
    return wholeQuery(plan, siblings, maxDepth);
  }
  if (source === 'path') return ({ req }) => req.params[name];
  if (source === 'cookie') return (exchange) => ownValue(cookiesOf(exchange), name);
  if (source === 'query') return ({ req }) => nestedField(req.query, name, maxDepth);

  const key = name.toLowerCase();
  if (value.kind !== 'list') return ({ req }) => ownValue(req.headers, key);
  return ({ req }) => {
    const header = ownValue(req.headers, key);
    return typeof header === 'string' ? header.split(',').map((element) => element.trim()) : header;
  };
}

/** A name that another parameter takes is not unknown to the handler, so a DTO that lacks it does not see it. */
function wholeQuery({ value }: TextParameterPlan, siblings: readonly ParameterPlan[], maxDepth: number): Source {
  const taken = siblings
    .flatMap((each) => (each.source === 'query' && each.name !== undefined ? [each.name.split('[', 1)[0]!] : []))
    .filter((name) => value.kind === 'dto' && !value.dto.fields.some((field) => field.name === name));
  if (taken.length === 0) return ({ req }) => nestFields(req.query, maxDepth, 'query');

  return ({ req }) => {
    const query = nestFields(req.query, maxDepth, 'query');
    const rest: Record<string, unknown> = emptyFields();
    for (const name in query) if (!taken.includes(name)) rest[name] = query[name];
    return rest;
  };
}

let cookie: typeof import('cookie') | undefined;

/** The result is not kept in `req.cookies`: cookie-parser would take that as a sign that it has already run. */
function cookiesOf({ req }: Exchange): Values {
  const parsed = (req as { cookies?: Values }).cookies;
  return parsed ?? (cookie ??= require('cookie') as typeof import('cookie')).parse(req.headers.cookie ?? '');
}

function ownValue(values: Values, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}
