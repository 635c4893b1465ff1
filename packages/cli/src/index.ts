import { Command } from 'commander';

export async function runCli(args: readonly string[]): Promise<void> {
  await new Command('tramline').parseAsync(args, { from: 'user' });
}
