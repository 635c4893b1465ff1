import { createRequire } from 'node:module';
import { join } from 'node:path';
import { packageFolder, readManifest } from '../../app/manifest';
import { packageManagerOf } from '../../app/package-manager';
import { CommandError } from '../../command-error';
import { ClassicCompiler } from './classic-compiler';
import type { Compiler } from './compilation';
import { NativeCompiler } from './native-compiler';

const CLASSIC_BESIDE_7 = '@typescript/typescript6';

/** The app's own TypeScript. Only 7.0 has no API, and needs another beside it. */
export function loadCompiler(root: string, configFile: string): Compiler {
  const load = createRequire(join(root, 'package.json'));
  const folder = packageFolder('typescript', root);
  const { version = '0', exports } = folder ? readManifest(folder) : {};
  const major = parseInt(version, 10);
  if (major === 5 || major === 6) return new ClassicCompiler(load('typescript'), configFile);
  if (Object.hasOwn(Object(exports), './sync')) {
    return new NativeCompiler({ sync: load('typescript/sync'), ast: load('typescript/ast') }, configFile, root);
  }
  if (packageFolder(CLASSIC_BESIDE_7, root)) return new ClassicCompiler(load(CLASSIC_BESIDE_7), configFile);
  const reason = folder ? `Types cannot be read with TypeScript ${version}` : `typescript is not installed in ${root}`;
  throw new CommandError(`${reason}. Run "${packageManagerOf(root).addDev} typescript@latest".`);
}
