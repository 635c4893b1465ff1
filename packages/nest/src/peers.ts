import { createRequire } from 'node:module';
import type * as Common from '@nestjs/common';
import type * as Core from '@nestjs/core';
import type * as LegacyRoutes from '@nestjs/core/router/legacy-route-converter';
import type * as PathToRegexp from 'path-to-regexp';

interface Nest {
  readonly common: typeof Common;
  readonly core: typeof Core;
  readonly legacyRoutes: typeof LegacyRoutes;
}

function requireNest(): Nest {
  try {
    return {
      common: require('@nestjs/common'),
      core: require('@nestjs/core'),
      legacyRoutes: require('@nestjs/core/router/legacy-route-converter.js'),
    };
  } catch (cause) {
    if ((cause as { code?: unknown }).code !== 'MODULE_NOT_FOUND') throw cause;
    throw new Error('tramline/nest needs NestJS 11 or 12. Run: npm install @nestjs/common @nestjs/core', { cause });
  }
}

/** Nest's own copy reads patterns as its version means them. The app may have an older one at its top level. */
function requirePathToRegexp(): typeof PathToRegexp {
  try {
    return createRequire(require.resolve('@nestjs/core'))('path-to-regexp');
  } catch {
    // A bundle has no files to start from.
    return require('path-to-regexp');
  }
}

/** Nest 12 is ES modules, which Jest may be unable to `require`. So the entry for `import` leaves them here first. */
const imported = (globalThis as Record<symbol, Nest | undefined>)[Symbol.for('tramline.nest')];

const nest: Nest = imported ?? requireNest();

export const common: typeof Common = nest.common;
export const core: typeof Core = nest.core;
export const legacyRoutes: typeof LegacyRoutes = nest.legacyRoutes;
export const pathToRegexp: typeof PathToRegexp = requirePathToRegexp();

/** The Express adapters of the two majors differ in a few responses, and each app keeps its own. */
export const isNest12 = 'mapException' in core.AbstractHttpAdapter.prototype;

export const logger: Common.Logger = new common.Logger('TramlineAdapter');
