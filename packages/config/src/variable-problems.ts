import type { ValidationIssue } from '@tramline/http';
import { showsValue } from './shows-value';
import type { ConfigProblem, ConfigSource, Variables } from './source';

/** One problem for each variable, however many of its rules fail. */
export function problemsOfIssues(
  issues: readonly ValidationIssue[],
  source: ConfigSource,
  variables: Variables,
): ConfigProblem[] {
  const names = new Set(issues.map(variableOf));
  return [...names].map((name) => {
    const own = issues.filter((issue) => variableOf(issue) === name);
    const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
    const where = name ? `${source.name}.${name}` : source.name;
    if (name && String(value ?? '').trim() === '') {
      return { code: 'MISSING_VARIABLE', where, ...missing(name, source, variables) };
    }
    const reasons = own.map(({ message, rule = 'invalid' }) =>
      showsValue(message, name, variables) ? `it fails the rule ${rule}` : message.replace(/\.$/, ''),
    );
    const message = `${name || source.name} is not valid: ${[...new Set(reasons)].join('; ')}.`;
    return { code: 'BAD_VARIABLE', where, message, fix: `Correct it in ${placesOf(source)}.` };
  });
}

/** Only the kind of error is told, since such messages as that of `JSON.parse` quote their input. */
export function problemOfFault(error: unknown, { name }: ConfigSource): ConfigProblem {
  const kind = (error as Partial<Error> | null)?.name ?? 'error';
  return {
    code: 'BAD_VARIABLE',
    where: name,
    message: `A rule or a transform of ${name} threw a ${kind}. Its message is left out, because it may show a value.`,
    fix: 'Have it refuse a bad value in place of throwing. The variable is then named here.',
  };
}

function missing(name: string, source: ConfigSource, variables: Variables): { message: string; fix: string } {
  const letters = (text: string): string => text.toUpperCase().replace(/[_.-]/g, '');
  const similar = Object.keys(variables).find((other) => other !== name && letters(other) === letters(name));
  const hint = similar ? ` ${similar} is set, but names must match exactly.` : '';
  return {
    message: `${name} is ${Object.hasOwn(variables, name) ? 'empty' : 'not set'}.${hint}`,
    fix: `Set it in ${placesOf(source)}.`,
  };
}

/** The rest of a path is left out, because its keys may come from the value. */
function variableOf({ path }: ValidationIssue): string {
  return path.split(/[.[]/, 1)[0]!;
}

function placesOf({ env, files = ['.env'] }: ConfigSource): string {
  return [env ? 'the env option' : 'the environment', ...files].join(' or ');
}
