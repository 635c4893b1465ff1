import { packageFolder } from '../app/manifest';
import { packageManagerOf } from '../app/package-manager';
import { CommandError } from '../command-error';

export type { BuildFailure, BuildOptions, BuildResult, Plugin } from 'esbuild';
export type Esbuild = typeof import('esbuild');

/** esbuild is an optional peer. The app's own copy comes first. */
export function loadEsbuild(root: string): Esbuild {
  const folder = packageFolder('esbuild', root) ?? packageFolder('esbuild', __dirname);
  if (folder) return require(folder) as Esbuild;
  throw new CommandError(`--bundle needs esbuild. Run "${packageManagerOf(root).addDev} esbuild".`);
}
