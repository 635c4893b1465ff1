import { classOf, type AbstractClass } from '../metadata/class';
import { MetadataSlot } from '../metadata/metadata-slot';
import { callerOf, type SourcePosition } from '../problems/source-position';
import type { Scope } from './provider';
import type { InjectionToken } from './token';

export interface InjectableRecord {
  scope?: Scope;
  position?: SourcePosition;
}

export interface InjectionRecord {
  /** Holds the token, so that one left undefined by an import cycle differs from none given. */
  explicit?: { token: unknown };
  optional?: boolean;
  position: SourcePosition;
}

export const injectables = new MetadataSlot<InjectableRecord>(() => ({}));
export const injections = new MetadataSlot<(InjectionRecord | undefined)[]>(() => []);

/**
 * Lets the container build a class for any constructor that asks for it. It needs no entry in `providers`.
 *
 * @example
 * @Injectable({ scope: 'request' })
 * class Basket {
 *   constructor(private readonly prices: Prices) {}
 * }
 */
export function Injectable(options: { scope?: Scope } = {}): ClassDecorator {
  const position = callerOf(Injectable);
  return (target) => markInjectable(classOf(target), position, options.scope);
}

/** For class decorators that imply `@Injectable()`. */
export function markInjectable(target: AbstractClass, position: SourcePosition, scope?: Scope): void {
  const record = injectables.open(target);
  record.position ??= position;
  record.scope ??= scope;
}

/**
 * Injects a parameter of a constructor or a handler. Without a token, its declared class is injected.
 *
 * @example
 * constructor(@Inject(DatabaseUrl) url: string) {}
 */
export function Inject(...given: [token?: InjectionToken]): ParameterDecorator {
  return recordInjection({ position: callerOf(Inject), ...(given.length > 0 && { explicit: { token: given[0] } }) });
}

/** Injects `undefined` when nothing provides the parameter, where the boot would otherwise stop. */
export function Optional(): ParameterDecorator {
  return recordInjection({ position: callerOf(Optional), optional: true });
}

function recordInjection(record: InjectionRecord): ParameterDecorator {
  return (target, method, index) => {
    if (typeof index !== 'number') {
      throw new TypeError(
        `${classOf(target).name}.${String(method)} cannot be injected. Make it a constructor parameter.`,
      );
    }
    const parameters = injections.open(classOf(target), method);
    parameters[index] = { ...parameters[index], ...record };
  };
}
