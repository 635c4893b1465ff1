import { MetadataSlot, callerOf, classOf, type SourcePosition } from '@tramline/core';
import type { Context } from '../contracts/context';

/** What a parameter decorator was given, unchecked: mistakes are for the boot to report. */
export type ParameterRequest =
  | { readonly source: 'path' | 'query' | 'header' | 'cookie' | 'body'; readonly given: readonly unknown[] }
  | { readonly source: 'upload'; readonly name: unknown; readonly many: boolean; readonly options: unknown }
  | { readonly source: 'resolved'; readonly name: string }
  | { readonly source: 'res'; readonly manual: boolean }
  | { readonly source: 'custom'; readonly read: (ctx: Context) => unknown }
  | { readonly source: 'raw-body' | 'ip' | 'req' | 'ctx' };

export interface ParameterRecord {
  readonly index: number;
  readonly request: ParameterRequest;
  readonly position: SourcePosition;
  /**
   * How many parameters come before the first default value. It is read now, because a later decorator may wrap the
   * method.
   */
  readonly arity: number;
}

export const parameterRecords = new MetadataSlot<ParameterRecord[]>(() => []);

/** `factory` is the function that the user called, whose caller is the decorator's position. */
export function recordParameter(factory: (...args: never[]) => unknown, request: ParameterRequest): ParameterDecorator {
  const position = callerOf(factory);
  return (target, method, index) => {
    const arity = method === undefined ? 0 : (Reflect.get(target, method) as () => unknown).length;
    parameterRecords.open(classOf(target), method).push({ index, request, position, arity });
  };
}
