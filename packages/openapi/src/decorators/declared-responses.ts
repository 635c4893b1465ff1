import { createListMetadata, type MetadataKey, type Route } from '@tramline/http';
import type { DescribedType } from './property';

/** What `@ApiResponse` takes. */
export interface ApiResponseOptions {
  /** Default: that of `@HttpCode`, or else 200. */
  status?: number | `${1 | 2 | 3 | 4 | 5}XX` | 'default';
  /** A class, a list such as `[Order]`, a Standard Schema, or any other type that a parameter can have. */
  type?: DescribedType;
  /** Default: the name of the status. */
  description?: string;
  /** Default: that of `@Header('Content-Type', …)`, or else the one that the type is sent as. */
  mediaType?: string;
}

type Status = ApiResponseOptions['status'];

/** A key for each status, so that a method's 200 does not hide its class's 404. The values stay with their routes. */
const keys = new Map<Status, MetadataKey<readonly ApiResponseOptions[]>>();

export function keyOfStatus(status: Status): MetadataKey<readonly ApiResponseOptions[]> {
  let key = keys.get(status);
  if (!key) keys.set(status, (key = createListMetadata('ApiResponse')));
  return key;
}

/** For each status, what the nearest level says. */
export function declaredResponses(route: Route): ApiResponseOptions[] {
  return [...keys.values()].flatMap((key) => route.meta(key) ?? []);
}
