import { spawn, type SpawnOptions } from 'node:child_process';

export interface Ending {
  readonly succeeded: boolean;
  /** All that it printed, on either stream. */
  readonly output: string;
}

/** Runs a program to its end, with no shell and no input. If `signal` aborts, this still waits for the end. */
export function runProcess(
  command: string,
  args: readonly string[],
  options: Pick<SpawnOptions, 'cwd' | 'signal'>,
): Promise<Ending> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (output += text));
    child.on('error', (error) => error.name !== 'AbortError' && reject(error));
    child.on('close', (status) => resolve({ succeeded: status === 0, output: output.trim() }));
  });
}
