import type { ClassValue } from '../source/classes';
import type { Sources } from '../source/sources';
import { isController } from './controllers';

/** The methods by which the framework and class-validator call a class that they build. */
const STEP_METHODS = /^(canActivate|intercept|use|catch|finalize|resolve|transform|validate|claim)$/;

/** Whether the container makes its instances, so that it is no data. */
export function isBuilt(sources: Sources, value: ClassValue): boolean {
  const { libraryNames } = sources;
  const { instance, body } = value;
  if (body && (isController(sources, body) || libraryNames.has(body, 'tramline', /^(Injectable|Catch)$/))) return true;
  const members = sources.classes.lineageOf(instance).flatMap((each) => [...each.members]);
  if (members.some((member) => libraryNames.hasRules(member))) return false;
  const injects = members.some((member) => libraryNames.has(member, 'tramline', /^(Inject|Optional)$/));
  return injects || hasMethod(sources, value, STEP_METHODS);
}

export function hasMethod({ ts, checker }: Sources, { instance }: ClassValue, names: RegExp): boolean {
  return checker
    .getPropertiesOfType(instance)
    .some(({ name, flags }) => flags & ts.SymbolFlags.Method && names.test(name));
}
