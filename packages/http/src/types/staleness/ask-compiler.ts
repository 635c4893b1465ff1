import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import type { TypesSource } from './verification';

const TIME_LIMIT_MS = 120_000;

/** What `tramline types --verdict` prints. */
export interface Verdict {
  readonly isStale: boolean;
  readonly fingerprint: string;
}

/** Runs the command, so that the app's own process never loads a compiler. It throws if there is no verdict. */
export function askCompiler(root: string, { app, project }: TypesSource): Verdict {
  // In an app that is packed into one executable, this would start the app again.
  if (!/^(node|bun|deno)/i.test(basename(process.execPath))) throw new Error('This program cannot run the command.');
  const manifest = createRequire(join(root, 'package.json')).resolve('tramline/package.json');
  const command = [join(dirname(manifest), 'dist/bin.js'), 'types', '--verdict', `--app=${app}`];
  // A debugger's port or an agent that the app preloads is not for the command. Yarn's resolver is.
  const env = {
    ...process.env,
    NODE_OPTIONS: process.versions['pnp'] ? process.env['NODE_OPTIONS'] : '',
    NO_COLOR: '1',
  };
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const { status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [
      ...(process.versions['deno'] ? ['run', '--allow-all'] : []),
      ...command,
      ...(project ? [`--project=${project}`] : []),
    ],
    { cwd: root, env, encoding: 'utf8', timeout: TIME_LIMIT_MS },
  );
  if (status === 0) return JSON.parse(stdout);
  throw error ?? new Error(/^\w*error: (.*)/im.exec(stderr)?.[1] ?? `The command ended with status ${status}.`);
}
