import { otherCopyOfCommand } from './app/installed-copy';
import { CommandError } from './command-error';
import { createProgram } from './program';
import { paint } from './terminal/colour';

/** Runs the command line of this process. `runningCopy` is the folder of the `tramline` package that was started. */
export async function runCli(runningCopy: string): Promise<void> {
  try {
    const appsOwn = process.argv[2] === 'new' ? undefined : otherCopyOfCommand(process.cwd(), runningCopy);
    if (appsOwn) return void require(appsOwn);
    process.stdout.on('error', ignoreClosedPipe);
    await createProgram(runningCopy).parseAsync();
  } catch (error) {
    // What the system refuses, such as a write to a read-only folder, is no bug of ours and needs no stack.
    if (!(error instanceof CommandError || (error instanceof Error && 'syscall' in error))) throw error;
    console.error(`${paint('red', 'error:', process.stderr)} ${error.message}`);
    process.exitCode = 1;
  }
}

/** A reader may leave early, as in `tramline routes | head`. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}
