// What the doc decorators and the doc comments say of operations.
import type { MethodTypes, Route, RoutePlan, TypeTable } from '@tramline/http';
import { DEPRECATED, OPERATION, TAGS } from '../decorators/operation';
import { distinct } from '../schema/json-schema';
import { compareText } from '../schema/names';
import { controllerNameOf, type Endpoint } from './endpoints';

/** The tags, summary, description and deprecation of an operation. A decorator wins over a comment. */
export function wordsOf({ candidates }: Endpoint, types: TypeTable | undefined): object {
  const notes = candidates.map(({ plan }) => noteOf(plan, types));
  const tags = distinct(candidates.flatMap(({ plan }) => tagsOf(plan.route, types)));
  return {
    tags: tags.length > 0 ? tags : undefined,
    summary: distinct(notes.flatMap(({ summary }) => summary ?? [])).join(' / ') || undefined,
    description: distinct(notes.flatMap(({ description }) => description ?? [])).join('\n\n') || undefined,
    deprecated: notes.every(({ deprecated }) => deprecated) || undefined,
  };
}

/** The document's list of tags, if the doc comment of a controller describes one. */
export function tagObjects(endpoints: readonly Endpoint[], types: TypeTable | undefined): object[] | undefined {
  const texts = new Map<string, Set<string>>();
  for (const { route } of endpoints.flatMap(({ candidates }) => candidates.map(({ plan }) => plan))) {
    const description = route.controller && types?.classOf(route.controller)?.description;
    const tags = tagsOf(route, types);
    for (const tag of tags) if (!texts.has(tag)) texts.set(tag, new Set());
    if (description && tags.length === 1) texts.get(tags[0]!)!.add(description);
  }
  if ([...texts.values()].every(({ size }) => size === 0)) return undefined;
  return [...texts]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, descriptions]) => ({ name, description: [...descriptions].join('\n\n') || undefined }));
}

function noteOf(
  { route, endpoint }: RoutePlan,
  types: TypeTable | undefined,
): Pick<MethodTypes, 'summary' | 'description' | 'deprecated'> {
  const comment =
    endpoint.kind === 'method' && route.controller ? types?.methodOf(route.controller, endpoint.method) : undefined;
  const { summary = comment?.summary, description = comment?.description, deprecated } = route.meta(OPERATION) ?? {};
  return { summary, description, deprecated: deprecated ?? route.meta(DEPRECATED) ?? comment?.deprecated };
}

function tagsOf(route: Route, types: TypeTable | undefined): readonly string[] {
  const name = controllerNameOf(route, types)?.replace(/(?<=.)Controller$/, '');
  return route.meta(TAGS) ?? (name ? [name] : []);
}
