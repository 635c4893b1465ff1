import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** How to say things to one package manager. */
export interface PackageManager {
  readonly name: string;
  readonly lockfile: string;
  /** What goes before the name of a script. */
  readonly run: string;
  /** What goes before a command that the app has installed. */
  readonly exec: string;
  /** What goes before a package to add to the dependencies. */
  readonly add: string;
  /** What goes before a package to add to the devDependencies. */
  readonly addDev: string;
}

export const PACKAGE_MANAGERS = {
  npm: {
    name: 'npm',
    lockfile: 'package-lock.json',
    run: 'npm run',
    exec: 'npx',
    add: 'npm install',
    addDev: 'npm install --save-dev',
  },
  pnpm: {
    name: 'pnpm',
    lockfile: 'pnpm-lock.yaml',
    run: 'pnpm',
    exec: 'pnpm exec',
    add: 'pnpm add',
    addDev: 'pnpm add --save-dev',
  },
  // `bun test` and `bun build` are Bun's own tools, so a script always needs `run`.
  bun: { name: 'bun', lockfile: 'bun.lock', run: 'bun run', exec: 'bun run', add: 'bun add', addDev: 'bun add --dev' },
} as const satisfies Record<string, PackageManager>;

export type PackageManagerName = keyof typeof PACKAGE_MANAGERS;

/** The name of the package manager that started this process, which may be one that is not listed here. */
export function runningPackageManager(): string | undefined {
  return process.env.npm_config_user_agent?.split('/')[0] || undefined;
}

export function packageManagerNamed(name: string | undefined): PackageManagerName | undefined {
  return name !== undefined && Object.hasOwn(PACKAGE_MANAGERS, name) ? (name as PackageManagerName) : undefined;
}

/** The package manager to name in a message about the app in `root`: that of the nearest lockfile, if there is one. */
export function packageManagerOf(root: string): PackageManager {
  const locked = Object.values(PACKAGE_MANAGERS).find(({ lockfile }) => existsSync(join(root, lockfile)));
  if (locked) return locked;
  if (existsSync(join(root, 'pnpm-workspace.yaml'))) return PACKAGE_MANAGERS.pnpm;
  if (dirname(root) !== root) return packageManagerOf(dirname(root));
  return PACKAGE_MANAGERS[packageManagerNamed(runningPackageManager()) ?? 'npm'];
}
