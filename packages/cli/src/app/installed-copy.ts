import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { findRoot } from './find-app';
import { packageFolder, readManifest } from './manifest';

/**
 * The bin of the app's own `tramline`, unless that is the one running. Decorators keep their metadata in the copy that
 * the app imports, and generated code has to suit that copy's version, so no other may answer.
 */
export function otherCopyOfCommand(cwd: string, runningCopy: string): string | undefined {
  const root = findRoot(cwd);
  const installed = root && packageFolder('tramline', root);
  if (!installed || realpathSync(installed) === realpathSync(runningCopy)) return undefined;
  const bin = readManifest(installed).bin?.tramline;
  return bin && existsSync(join(installed, bin)) ? join(installed, bin) : undefined;
}
