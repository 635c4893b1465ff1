import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFolder, readManifest } from '../app/manifest';
import type { PackageManagerName } from '../app/package-manager';
import { isOnPath, runPackageManager } from './run-package-manager';

const SHIPPED = ['dist', 'templates', 'LICENSE', 'README.md'];
const BY_PRODUCT = /\.(map|tsbuildinfo)$/;

/** They are about building from source. npm 10 runs `prepare` even under --ignore-scripts, and it needs a compiler. */
const SOURCE_ONLY_FIELDS = ['scripts', 'workspaces', 'devDependencies', 'overrides'];

const PACK = {
  npm: ['pack', '--loglevel=error', '--pack-destination', '.'],
  // pnpm packs bundled dependencies only in this layout.
  pnpm: ['pack', '--config.node-linker=hoisted'],
  bun: ['pm', 'pack'],
};

export interface Tarball {
  readonly name: string;
  readonly bytes: Buffer;
}

/** Packs a duplicate of the running copy, which works alike for a checkout, an installed package and npx's cache. */
export function packRunningCopy(
  runningCopy: string,
  wanted: PackageManagerName,
  signal: AbortSignal,
): Promise<Tarball> {
  return takeTarball((stage) => {
    duplicate(runningCopy, stage);
    for (const name of readManifest(runningCopy).bundleDependencies ?? []) {
      duplicate(packageFolder(name, runningCopy)!, join(stage, 'node_modules', name));
    }
    // With --no-install, the app's package manager need not be on this machine.
    const manager = isOnPath(wanted) ? wanted : 'npm';
    return runPackageManager(manager, PACK[manager], stage, signal);
  });
}

/** Builds and packs a git URL or a folder. That takes npm, which Tramline's own build is written for. */
export function packSource(spec: string, signal: AbortSignal): Promise<Tarball> {
  return takeTarball((stage) => runPackageManager('npm', [...PACK.npm, '--', spec], stage, signal));
}

/** `pack` leaves a tarball in the empty folder that it is given. */
async function takeTarball(pack: (stage: string) => Promise<void>): Promise<Tarball> {
  const stage = mkdtempSync(join(tmpdir(), 'tramline-pack-'));
  try {
    await pack(stage);
    const name = readdirSync(stage).find((file) => file.endsWith('.tgz'))!;
    return { name, bytes: readFileSync(join(stage, name)) };
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}

function duplicate(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  const fields = Object.entries(readManifest(from)).filter(([field]) => !SOURCE_ONLY_FIELDS.includes(field));
  writeFileSync(join(to, 'package.json'), `${JSON.stringify(Object.fromEntries(fields), null, 2)}\n`);
  for (const name of SHIPPED.filter((each) => existsSync(join(from, each)))) {
    cpSync(join(from, name), join(to, name), { recursive: true, filter: (path) => !BY_PRODUCT.test(path) });
  }
}
