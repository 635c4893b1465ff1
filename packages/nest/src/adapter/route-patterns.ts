import { legacyRoutes, pathToRegexp } from '../peers';

/** Turns the wildcards of Nest 10 into today's, as Nest's own adapter does, and throws for a pattern that is wrong. */
export function modernPattern(pattern: string): string {
  const { LegacyRouteConverter } = legacyRoutes;
  const converted = LegacyRouteConverter.tryConvert(pattern);
  try {
    pathToRegexp.pathToRegexp(converted);
  } catch (error) {
    LegacyRouteConverter.printError(pattern);
    throw error;
  }
  return converted;
}
