import type { TypeTable } from '@tramline/http';
import { OPERATION } from '../decorators/operation';
import { capitalized, Names } from '../schema/names';
import { controllerNameOf, type Endpoint } from './endpoints';

/**
 * An id for each endpoint: `Controller_method`, or its verb and path if it has no class. Where one method has several
 * endpoints, the first keeps the plain id. The others add their verb and path, because a number would change when
 * routes are added.
 */
export function operationIds(endpoints: readonly Endpoint[], types: TypeTable | undefined): Map<Endpoint, string> {
  const names = new Names();
  const chosen = (endpoint: Endpoint): string | undefined =>
    endpoint.candidates[0].plan.route.meta(OPERATION)?.operationId;
  const chosenFirst = [...endpoints.filter(chosen), ...endpoints.filter((endpoint) => !chosen(endpoint))];
  return new Map(
    chosenFirst.map((endpoint) => {
      const { route } = endpoint.candidates[0].plan;
      const id = chosen(endpoint) || (route.controller && `${controllerNameOf(route, types)}_${route.handler}`);
      if (!id) return [endpoint, names.claim(spelledOut(endpoint))];
      return [endpoint, names.claim(names.has(id) ? `${id}_${spelledOut(endpoint)}` : id)];
    }),
  );
}

/** Such as `getUsersById`. */
function spelledOut({ verb, path }: Endpoint): string {
  const words = path.replaceAll('{', ' by ').match(/[\p{L}\p{N}]+/gu) ?? ['root'];
  return verb + words.map(capitalized).join('');
}
