import type { RoutePlan, ValueType } from '@tramline/http';
import type { ApiResponseOptions } from '../decorators/declared-responses';
import { described } from '../schema/described';

const SCALARS: readonly unknown[] = [String, Number, Boolean, Date];
/** An object with one of these is not sent as its fields. */
const OWN_FORMS = ['toJSON', 'then', 'pipe', Symbol.iterator, Symbol.asyncIterator];

/** What the compiler has kept of a method's return type. */
export function returnTypeOf({ route, endpoint }: RoutePlan): { readonly prototype?: object } | undefined {
  if (endpoint.kind !== 'method' || !route.controller) return undefined;
  return Reflect.getMetadata('design:returntype', route.controller.prototype, endpoint.method);
}

/** The response that a method's return type stands for, where that is what the client gets. */
export function resultOf(plan: RoutePlan): Pick<ApiResponseOptions, 'type' | 'mediaType'> | undefined {
  const type = plan.interceptors.length > 0 ? undefined : returnTypeOf(plan);
  const prototype = type?.prototype;
  if (!prototype) return undefined;
  if (SCALARS.includes(type)) return { type: type as ValueType };
  if ('byteLength' in prototype) return { mediaType: headerType(plan) ?? 'application/octet-stream' };
  if (OWN_FORMS.some((member) => member in prototype)) return undefined;
  const value = described(type);
  return value?.kind === 'dto' && value.dto.fields.length > 0 ? { type: type as ValueType } : undefined;
}

/** The media type that `@Header` sets. */
export function headerType({ headers }: RoutePlan): string | undefined {
  const [, value] = headers.findLast(([name]) => name.toLowerCase() === 'content-type') ?? [];
  return value?.toString().replace(/\s*;.*/, '');
}
