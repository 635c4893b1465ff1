import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CommandError } from '../command-error';
import { runProcess } from '../run-process';

/** On Windows `npm` is a batch file, which only a shell can start. The script behind it lies beside Node. */
const WINDOWS_NPM = join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');

export async function runNpm(args: readonly string[], cwd: string, signal: AbortSignal): Promise<void> {
  const [command, ...first] = existsSync(WINDOWS_NPM) ? [process.execPath, WINDOWS_NPM] : ['npm'];
  const { succeeded, output } = await runProcess(command!, [...first, ...args], { cwd, signal }).catch((error) => {
    throw new CommandError(`npm could not be started (${error.message}), so the app was not created.`);
  });
  if (signal.aborted) throw new CommandError('Stopped, so the app was not created.');
  if (!succeeded) throw new CommandError(`"npm ${args[0]}" failed, so the app was not created.\n\n${output}`);
}
