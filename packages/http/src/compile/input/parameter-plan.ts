import type { Class, ProviderNode } from '@tramline/core';
import type { Context } from '../../contracts/context';
import type { Shape } from '../../types/shape';
import type { ValuePlan } from './value-plan';

interface Validated {
  readonly value: ValuePlan;
  /** Whether its absence is a 400. */
  readonly required: boolean;
  /** Its type in tramline.gen.ts, if `value` was planned from that. */
  readonly shape?: Shape;
  /** Whether `null` is taken too, beside `value`. */
  readonly nullable?: boolean;
  /** From a doc comment. */
  readonly description?: string;
  /** The providers of the pipes and constraint classes in `value`, as this route's group sees them. */
  readonly providers: ReadonlyMap<Class, ProviderNode>;
}

/** A value of the path, the query, the headers or the cookies. */
export interface TextParameterPlan extends Validated {
  readonly source: 'path' | 'query' | 'header' | 'cookie';
  /** As written. Undefined stands for all the values, as one object. */
  readonly name: string | undefined;
}

export interface BodyParameterPlan extends Validated {
  readonly source: 'body';
}

export interface UploadParameterPlan {
  readonly source: 'upload';
  readonly name: string;
  readonly many: boolean;
  readonly required: boolean;
  readonly maxSize: number | undefined;
  readonly types: readonly string[] | undefined;
}

/** How one parameter of a handler gets its value. */
export type ParameterPlan =
  | TextParameterPlan
  | BodyParameterPlan
  | UploadParameterPlan
  | { readonly source: 'raw-body' }
  | { readonly source: 'res'; readonly manual: boolean }
  | { readonly source: 'req' | 'ctx' | 'ip' }
  | { readonly source: 'resolved'; readonly name: string }
  | { readonly source: 'custom'; readonly read: (ctx: Context) => unknown }
  | { readonly source: 'provider'; readonly provider: ProviderNode }
  /** Gets `undefined`: it has a default value, or is an optional dependency that nothing provides. */
  | { readonly source: 'none' };
