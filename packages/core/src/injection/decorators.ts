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
export const propertyInjections = new MetadataSlot<Partial<InjectionRecord>>(() => ({}));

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
 * Injects a parameter of a constructor or a handler, or a property. Without a token, its declared class is injected. A
 * property is set after the constructor has run, and before `onStart`.
 *
 * @example
 * constructor(@Inject(DatabaseUrl) url: string) {}
 */
export function Inject(...given: [token?: InjectionToken]): ParameterDecorator & PropertyDecorator {
  return recordInjection({ position: callerOf(Inject), ...(given.length > 0 && { explicit: { token: given[0] } }) });
}

/** Lets the boot go on when nothing provides a parameter or a property. It then keeps its default value. */
export function Optional(): ParameterDecorator & PropertyDecorator {
  return recordInjection({ position: callerOf(Optional), optional: true });
}

function recordInjection(record: InjectionRecord): ParameterDecorator & PropertyDecorator {
  return (target: object, method: string | symbol | undefined, index?: number | PropertyDescriptor) => {
    if (typeof index !== 'number') {
      if (typeof target === 'function' || (index && !index.set)) {
        const fix = 'Make it a constructor parameter, or a property of the instance.';
        throw new TypeError(`${classOf(target).name}.${String(method)} cannot be injected. ${fix}`);
      }
      return void Object.assign(propertyInjections.open(classOf(target), method), record);
    }
    const parameters = injections.open(classOf(target), method);
    parameters[index] = { ...parameters[index], ...record };
  };
}
