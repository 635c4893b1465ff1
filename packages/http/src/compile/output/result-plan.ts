import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ReturnsOptions } from '../../contracts/results';
import type { Shape } from '../../types/shape';

export type ResultGroups = ReturnsOptions['groups'];

/** What a handler answers with, from `@Returns` or from its return type. The serialiser and OpenAPI both read it. */
export type ResultPlan =
  | { readonly kind: 'shape'; readonly shape: Shape; readonly groups: ResultGroups }
  /** `depth` counts the lists around the schema: 1 for `[schema]`. */
  | { readonly kind: 'schema'; readonly schema: StandardSchemaV1; readonly depth: number };
