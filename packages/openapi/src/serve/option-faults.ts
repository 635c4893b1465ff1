import { nearestName, type FaultyEntry } from '@tramline/http';
import { inspect } from 'node:util';
import { isSecurity, SECURITY_FORMS } from '../decorators/security';

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === 'string';
const isServers: Check = (value) => Array.isArray(value) && value.every((server) => isText(server?.url));
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);

const STEP_LISTS = ['middleware', 'guards', 'interceptors', 'filters', 'finalizers', 'skip', 'meta'];

const EXPECTED: Record<string, readonly [Check, string]> = {
  title: [isText, 'a string'],
  version: [isText, "a string, such as '1.0.0'"],
  description: [optional(isText), 'a string'],
  servers: [optional(isServers), "a list such as [{ url: '/v1' }]"],
  security: [optional(isSecurity), SECURITY_FORMS],
  page: [optional((value) => typeof value === 'boolean'), 'true or false'],
  params: [optional((value) => typeof value === 'object' && value !== null), 'an object'],
  ...Object.fromEntries(STEP_LISTS.map((name) => [name, [optional(Array.isArray), 'an array']])),
};

/** What is wrong with the options of `openapi()`, for the boot to report. */
export function optionFaults(options: object): FaultyEntry['finding'][] {
  const known = Object.keys(EXPECTED);
  const unknown = Object.keys(options)
    .filter((name) => !known.includes(name))
    .map((name) => {
      const nearest = nearestName(name, known);
      const fix = nearest ? `Did you mean ${nearest}?` : `Use one of: ${known.join(', ')}.`;
      return { code: 'UNKNOWN_OPTION', message: `There is no option ${name}.`, fix };
    });
  const bad = Object.entries(EXPECTED).flatMap(([name, [holds, expected]]) => {
    const value: unknown = Reflect.get(options, name);
    if (holds(value)) return [];
    return { code: 'BAD_OPTION', message: `${name} is ${inspect(value)}.`, fix: `Make it ${expected}.` };
  });
  return [...unknown, ...bad];
}
