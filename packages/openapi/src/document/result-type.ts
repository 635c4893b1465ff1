import { describeType, type RoutePlan, type ValueType } from '@tramline/http';

const PRIMITIVES: readonly unknown[] = [String, Number, Boolean];
/** An object with one of these is not sent as its fields. */
const OWN_FORMS = ['toJSON', 'then', 'pipe', Symbol.iterator, Symbol.asyncIterator];

/** The return type that a method declares, where the compiler has kept it and it is what the client gets. */
export function resultTypeOf({ route, endpoint, interceptors }: RoutePlan): ValueType | undefined {
  if (endpoint.kind !== 'method' || !route.controller || interceptors.length > 0) return undefined;
  const type = Reflect.getMetadata('design:returntype', route.controller.prototype, endpoint.method);
  if (PRIMITIVES.includes(type)) return type;
  if (!type?.prototype || OWN_FORMS.some((member) => member in type.prototype)) return undefined;
  const value = describeType(type);
  return value?.kind === 'dto' && value.dto.fields.length > 0 ? type : undefined;
}
