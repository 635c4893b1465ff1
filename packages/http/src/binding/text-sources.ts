import type { ActiveRequest } from '../chain/stage';
import type { ParameterPlan, TextParameterPlan, ValuePlan } from '../compile/input';
import { fieldsOf } from '../compile/input/object-fields';
import { emptyFields } from '../formats/urlencoded';
import { withBrackets } from './text/dotted-names';
import { fieldAsParsed, nestFields, nestedField } from './text/nested-fields';
import { parseHttpDate } from './text/scalars';
import { dottedLayout, layoutOf } from './validation/layouts';
import { ownValue } from './validation/scalar-checks';
import { fieldNamesOf } from './validation/schema-shape';

type Values = Readonly<Record<string, unknown>>;
type Source = (request: ActiveRequest) => unknown;

/**
 * Gives a part of the query with its names as they stand in `req.query`. A guard written for NestJS checks `org` there,
 * and would never see `org[]`.
 */
export function unnestedQuery(plan: TextParameterPlan, siblings: readonly ParameterPlan[]): Source {
  const { name } = plan;
  if (name !== undefined) return ({ req }) => fieldAsParsed(req.query, name);
  return withoutSiblings(plan, siblings, ({ req }) => req.query);
}

/** Gives what was sent for a parameter, before conversion. `siblings` are the handler's other parameters. */
export function textSource(plan: TextParameterPlan, siblings: readonly ParameterPlan[], maxDepth: number): Source {
  const { source, name, value } = plan;
  if (name === undefined) {
    if (source === 'path') return ({ req }) => req.params;
    if (source === 'header') return wholeHeaders(value);
    if (source === 'cookie') return cookiesOf;
    if (value.kind === 'unchecked') return ({ req }) => req.query;
    return wholeQuery(plan, siblings, maxDepth);
  }
  if (source === 'path') return ({ req }) => req.params[name];
  if (source === 'cookie') return (request) => ownValue(cookiesOf(request), name);
  if (source === 'query') {
    const queryOf = layoutOf(value) && bracketedQuery(plan, siblings, maxDepth);
    if (queryOf) return (request) => nestedField(queryOf(request), name, maxDepth);
    return ({ req }) => nestedField(req.query, name, maxDepth);
  }

  const key = name.toLowerCase();
  return ({ req }) => headerAs(value.kind, ownValue(req.headers, key));
}

/** Headers have their own way to write a list and a date. */
function headerAs(kind: string | undefined, header: unknown): unknown {
  if (typeof header !== 'string') return header;
  if (kind === 'list') return header.split(',').map((element) => element.trim());
  return kind === 'date' ? (parseHttpDate(header)?.toISOString() ?? header) : header;
}

/**
 * Each field of a DTO is read like a `@Headers` parameter of the same name. But a transform gets the text as it was
 * sent.
 */
function wholeHeaders(plan: ValuePlan): Source {
  const fields = fieldsOf(plan);
  if (!fields) return ({ req }) => req.headers;
  return ({ req }) => {
    const headers: Record<string, unknown> = { ...req.headers };
    for (const { name, kind } of fields) {
      const header = ownValue(req.headers, name.toLowerCase());
      if (header !== undefined) headers[name] = headerAs(kind, header);
    }
    return headers;
  };
}

/**
 * Gives the query with `a.b` rewritten as `a[b]` where `a` is nested. Undefined if the handler takes no nested value.
 */
function bracketedQuery(
  plan: TextParameterPlan,
  siblings: readonly ParameterPlan[],
  maxDepth: number,
): ((request: ActiveRequest) => Values) | undefined {
  const fields = new Map(plan.name === undefined ? layoutOf(plan.value)?.fields : []);
  for (const each of siblings) {
    if (each.source === 'query' && each.name !== undefined && !fields.has(each.name))
      fields.set(each.name, layoutOf(each.value));
  }
  if (plan.name !== undefined) fields.set(plan.name, layoutOf(plan.value));
  const root = dottedLayout({ fields });
  return root && (({ req }) => withBrackets(req.query, root, maxDepth));
}

function wholeQuery(plan: TextParameterPlan, siblings: readonly ParameterPlan[], maxDepth: number): Source {
  const queryOf = bracketedQuery(plan, siblings, maxDepth) ?? (({ req }: ActiveRequest): Values => req.query);
  return withoutSiblings(plan, siblings, (request) => nestFields(queryOf(request), maxDepth, 'query'));
}

/** A name that only another parameter takes is left out, so that the DTO or schema does not refuse it as unknown. */
function withoutSiblings(
  plan: TextParameterPlan,
  siblings: readonly ParameterPlan[],
  queryOf: (request: ActiveRequest) => Values,
): Source {
  const own = namesIn(plan.value);
  const taken = siblings
    .flatMap((each) => (each.source === 'query' && each.name !== undefined ? [each.name.split('[', 1)[0]!] : []))
    .filter((name) => own && !own.includes(name));
  if (taken.length === 0) return queryOf;

  return (request) => {
    const query = queryOf(request);
    const rest: Record<string, unknown> = emptyFields();
    for (const name in query) if (!taken.includes(name)) rest[name] = query[name];
    return rest;
  };
}

function namesIn(plan: ValuePlan): string[] | undefined {
  if (plan.kind === 'schema') return fieldNamesOf(plan.schema);
  return fieldsOf(plan)?.map(({ name }) => name);
}

let cookie: typeof import('cookie') | undefined;

/** The result is not kept in `req.cookies`: cookie-parser would take that as a sign that it has already run. */
function cookiesOf({ req }: ActiveRequest): Values {
  const parsed = (req as { cookies?: Values }).cookies;
  return parsed ?? (cookie ??= require('cookie') as typeof import('cookie')).parse(req.headers.cookie ?? '');
}
