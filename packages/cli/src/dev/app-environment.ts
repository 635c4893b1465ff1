import { statSync } from 'node:fs';
import { join } from 'node:path';
import { poll } from '../files/poll';
import { printWarning } from '../terminal/warning';
import { readEnvFile } from './env-file';

/** The variables of the app's process: those of its .env file, where the real environment does not have them. */
export function appEnvironment(root: string): NodeJS.ProcessEnv {
  const { variables, skippedLines } = readEnvFile(join(root, '.env'));
  for (const line of skippedLines)
    printWarning(`Line ${line} of .env is skipped. Write NAME=value, or start it with #.`);
  // From version 22, Node keeps compiled code there, and so restarts the app sooner.
  return { NODE_COMPILE_CACHE: join(root, 'node_modules/.cache/tramline/compiled'), ...variables, ...process.env };
}

/** Calls `onChange` whenever .env is added, changed or removed, until the function that it returns is called. */
export function watchEnvironment(root: string, onChange: () => void): () => void {
  return poll(() => {
    try {
      const stats = statSync(join(root, '.env'));
      // The time of a pipe changes each time that it is read.
      return stats.isFile() ? `${stats.ctimeMs} ${stats.size}` : '';
    } catch {
      return '';
    }
  }, onChange);
}
