import { MetadataSlot, classOf, markInjectable, type SourcePosition } from '@tramline/core';
import type { BodyKind } from '../contracts/app-options';

/** Something that the user wrote, unchecked, and where. */
export interface Written<Value = unknown> {
  readonly value: Value;
  readonly position: SourcePosition | undefined;
}

/** What `@BodyOptions` takes. */
export interface BodyOptions {
  /** The kinds of body that `@Body` takes. Default: the app's `body.accept`. */
  accept?: readonly BodyKind[];
  /** In bytes, after decompression. Default: the app's `limits.body`. */
  limit?: number;
  /** False leaves the stream unread, for a parser of your own. */
  parse?: boolean;
}

/** The steps and settings of one level: the app, a group, a class, a method or a `route()`. */
export interface LevelDeclaration {
  readonly middleware: Written[];
  readonly guards: Written[];
  /** `type` is empty if none was given. One that is given may still be undefined, after an import cycle. */
  readonly resolvers: Written<{ parameter: string; step: unknown; type: readonly unknown[] }>[];
  readonly interceptors: Written[];
  readonly filters: Written[];
  readonly finalizers: Written[];
  readonly skip: Written[];
  readonly meta: Map<object, unknown>;
}

/** All that decorators have recorded about one class or one method. They check nothing: the boot does. */
export interface Declaration extends LevelDeclaration {
  controller?: Written;
  catches?: Written<readonly unknown[]>;
  readonly routes: Written<{ method: string; path: unknown }>[];
  readonly conditions: Written[];
  readonly headers: Written<readonly [name: string, value: string | readonly string[]]>[];
  status?: Written<number>;
  priority?: Written<number>;
  timeout?: Written<number>;
  readonly body: Written<BodyOptions>[];
  returns?: Written<{ readonly type: unknown; readonly options: object }>[];
  /** Each use of a `createMetadata` decorator, as written. `meta` keeps only one value for each. */
  markers?: Written<{ readonly marker: object; readonly value: unknown }>[];
  /** Set if a decorator stood on a static member, a property or an accessor. */
  misplaced?: SourcePosition;
}

export function emptyLevel(): LevelDeclaration {
  return {
    middleware: [],
    guards: [],
    resolvers: [],
    interceptors: [],
    filters: [],
    finalizers: [],
    skip: [],
    meta: new Map(),
  };
}

export const declarations = new MetadataSlot<Declaration>(() =>
  Object.assign(emptyLevel(), { routes: [], conditions: [], headers: [], body: [] }),
);

/** A decorator for a class, where it covers every route, or for one method. */
export type RouteDecorator = ClassDecorator & MethodDecorator;

/** Makes a decorator that writes to the declaration of its class or method. */
export function declare(position: SourcePosition, write: (declaration: Declaration) => void): RouteDecorator {
  return (target: object, member?: string | symbol | object, descriptor?: PropertyDescriptor): void => {
    if (typeof member === 'object') {
      throw new TypeError(
        'Tramline needs "experimentalDecorators": true in tsconfig.json: standard decorators cannot decorate parameters.',
      );
    }
    const declaration = declarations.open(classOf(target), member);
    if (member !== undefined && (typeof target === 'function' || !descriptor)) declaration.misplaced = position;
    write(declaration);
  };
}

/** Like `declare`, for a class decorator that also does the work of `@Injectable()`. */
export function declareInjectable(position: SourcePosition, write: (declaration: Declaration) => void): ClassDecorator {
  const record = declare(position, write);
  return (...args) => {
    record(...args);
    markInjectable(classOf(args[0]), position);
  };
}
