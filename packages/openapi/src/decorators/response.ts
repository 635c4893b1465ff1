import {
  createListMetadata,
  type MetadataDecorator,
  type MetadataKey,
  type Route,
  type ValueType,
} from '@tramline/http';

/** What `@ApiResponse` takes. */
export interface ApiResponseOptions {
  /** Default: that of `@HttpCode`, or else 200. */
  status?: number | `${1 | 2 | 3 | 4 | 5}XX` | 'default';
  /** A class, a list such as `[Order]`, a Standard Schema, or any other type that a parameter can have. */
  type?: ValueType;
  /** Default: the name of the status. */
  description?: string;
  /** Default: that of `@Header('Content-Type', …)`, or else the one that the type is sent as. */
  mediaType?: string;
}

type Status = ApiResponseOptions['status'];

/** A key for each status, so that a method's 200 does not hide its class's 404. The values stay with their routes. */
const keys = new Map<Status, MetadataKey<readonly ApiResponseOptions[]>>();

/**
 * Describes one answer. Use it once for each.
 *
 * @example
 * // @ApiResponse({ type: [Order] })
 * // @ApiResponse({ status: 404, description: 'There is no such customer.' })
 */
export function ApiResponse(options: ApiResponseOptions): MetadataDecorator {
  const { status } = options;
  if (!/^([1-5](\d\d|XX)|default)$/.test(String(status ?? 'default'))) {
    throw new RangeError(
      `@ApiResponse needs a status from 100 to 599, a range such as '4XX' or 'default', not ${status}.`,
    );
  }
  let key = keys.get(status);
  if (!key) keys.set(status, (key = createListMetadata('ApiResponse')));
  return key([options]);
}

/** For each status, what the nearest level says. */
export function declaredResponses(route: Route): ApiResponseOptions[] {
  return [...keys.values()].flatMap((key) => route.meta(key) ?? []);
}
