import type { JsonBuffer } from './json-buffer';
import type { JsonKey } from './json-key';

type Data = Record<string, unknown>;

/** How one member of an object is written. `State` is whatever its writer needs for one result. */
export interface MemberWriter<State> {
  /** The property that holds its value. Undefined if even a string or a number there is not sent as it is. */
  readonly property: string | undefined;
  readonly key: JsonKey;
  /** Writes the key and the value, or neither. `value` is that of `property`. */
  readonly write: (out: JsonBuffer, value: unknown, object: Data, state: State) => void;
}

/** Writes each member of an object after a comma. */
export type WriteMembers<State> = (out: JsonBuffer, object: Data, state: State) => void;

export function loopOverMembers<State>(writers: readonly MemberWriter<State>[]): WriteMembers<State> {
  return (out, object, state) => {
    for (const { property, write } of writers)
      write(out, property === undefined ? undefined : object[property], object, state);
  };
}
