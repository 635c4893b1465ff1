// `tramline/nest` for `import`. Before Node 24, Jest cannot `require` an ES module, and Nest 12 is one. So Nest is
// imported here, and left where packages/nest/src/peers.ts looks first. That file also reports a Nest that is missing.
import type * as entry from './nest.js';

const nest = await Promise.all([
  import('@nestjs/common'),
  import('@nestjs/core'),
  import('@nestjs/core/router/legacy-route-converter.js'),
]).then(
  ([common, core, legacyRoutes]) => ({ common, core, legacyRoutes }),
  () => undefined,
);
Object.assign(globalThis, { [Symbol.for('tramline.nest')]: nest });

export const { TramlineAdapter, ValidationPipe } = await import('./nest.js');
export type TramlineAdapter = entry.TramlineAdapter;
export type ValidationPipe = entry.ValidationPipe;
