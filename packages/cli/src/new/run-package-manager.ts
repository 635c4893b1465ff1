import { delimiter, dirname, join } from 'node:path';
import type { PackageManagerName } from '../app/package-manager';
import { CommandError } from '../command-error';
import { isFile } from '../files/paths';
import { runProcess } from '../run-process';

const IS_WINDOWS = process.platform === 'win32';

/** On Windows `npm` is a batch file, which only a shell can start. The script behind it lies beside Node. */
const WINDOWS_NPM = join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');

/** Only npm may be given the user's text in `args`, since the others may be started through a shell. */
export async function runPackageManager(
  name: PackageManagerName,
  args: readonly string[],
  cwd: string,
  signal: AbortSignal,
): Promise<void> {
  const [command, ...first] = commandOf(name);
  const { succeeded, output } = await runProcess(command!, [...first, ...args], { cwd, signal }).catch((error) => {
    throw new CommandError(`${name} could not be started (${error.message}), so the app was not created.`);
  });
  if (signal.aborted) throw new CommandError('Stopped, so the app was not created.');
  if (!succeeded) throw new CommandError(`"${name} ${args[0]}" failed, so the app was not created.\n\n${output}`);
}

export function isOnPath(name: PackageManagerName): boolean {
  const files = IS_WINDOWS ? [`${name}.exe`, `${name}.cmd`] : [name];
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.some((folder) => files.some((file) => isFile(join(folder, file))));
}

function commandOf(name: PackageManagerName): string[] {
  if (name === 'npm') return isFile(WINDOWS_NPM) ? [process.execPath, WINDOWS_NPM] : [name];
  return IS_WINDOWS ? ['cmd.exe', '/d', '/c', name] : [name];
}
