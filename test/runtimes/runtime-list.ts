import { binaryOf } from './binaries';

const BINARIES = {
  'Node 20': 'node20',
  'Node 22': 'node22',
  'Node 24': 'node24',
  'Node 26': 'node26',
  Bun: 'bun',
  Deno: 'deno',
};

export type Runtime = keyof typeof BINARIES;

export const RUNTIMES = Object.keys(BINARIES) as Runtime[];

/** What docs/toolchains.md says that an app needs. */
const DENO_FLAGS = ['--allow-net', '--allow-read', '--allow-write', '--allow-env'];

/** The command, arguments and environment that run a script. No runtime may look for updates or packages. */
export function commandOf(runtime: Runtime, ...script: string[]): [string, string[], Record<string, string>] {
  const binary = binaryOf(BINARIES[runtime]);
  if (runtime === 'Deno') return [binary, ['run', ...DENO_FLAGS, ...script], { DENO_NO_UPDATE_CHECK: '1' }];
  if (runtime === 'Bun') return [binary, ['--no-install', ...script], { DO_NOT_TRACK: '1' }];
  return [binary, script, {}];
}
