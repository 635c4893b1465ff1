import { dirname } from 'node:path';
import { packageScope } from '../app/manifest';
import type { Config } from '../compiler/config';
import type { ScannedModule } from './scan-module';

/** Why Node would take a compiled file for another kind of module than the compiler wrote, if it would. */
export function formatProblem({ options }: Config, output: string, scanned: ScannedModule): string | undefined {
  if (!output.endsWith('.js')) return undefined;
  const { isEsModule, commonJsName } = scanned;
  const { type } = packageScope(dirname(output)).manifest;
  const setting = options.module ? `"module": "${options.module}"` : 'The default of "module"';
  const fix = 'Set "module" and "moduleResolution" to "nodenext", which follows the "type" in package.json';

  if (type === 'module' && !isEsModule && commonJsName && !/^(es|preserve)/.test(options.module ?? 'es')) {
    return `${setting} writes CommonJS, but the package.json above the output has "type": "module". ${fix}.`;
  }
  if (isEsModule && type === 'commonjs') {
    return `${setting} writes ES modules, but package.json has "type": "commonjs". ${fix}.`;
  }
  // It keeps `import x = require()` as a call of require(), which only a bundler allows in an ES module.
  if (type === 'module' && options.module === 'preserve' && /^(require|module)$/.test(commonJsName ?? '')) {
    return `${setting} leaves CommonJS's "${commonJsName}" in an ES module. ${fix}.`;
  }
  // With no "type", Node goes by the syntax of each file.
  if (isEsModule && type === undefined && commonJsName) {
    return `${setting} writes ES modules, in which ${commonJsName} is not defined. ${fix}.`;
  }
  return undefined;
}
