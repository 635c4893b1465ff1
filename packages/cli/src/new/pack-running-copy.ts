import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFolder, readManifest } from '../app/manifest';
import { runNpm } from './npm';

const SHIPPED = ['dist', 'templates', 'LICENSE', 'README.md'];
const BY_PRODUCT = /\.(map|tsbuildinfo)$/;

/** They are about building from source. npm 10 runs `prepare` even under --ignore-scripts, and it needs a compiler. */
const SOURCE_ONLY_FIELDS = ['scripts', 'workspaces', 'devDependencies', 'overrides'];

export interface Tarball {
  readonly name: string;
  readonly bytes: Buffer;
}

/** Packs a duplicate of the running copy, which works alike for a checkout, an installed package and npx's cache. */
export async function packRunningCopy(runningCopy: string, signal: AbortSignal): Promise<Tarball> {
  const stage = mkdtempSync(join(tmpdir(), 'tramline-pack-'));
  try {
    duplicate(runningCopy, stage);
    for (const name of readManifest(runningCopy).bundleDependencies ?? []) {
      duplicate(packageFolder(name, runningCopy)!, join(stage, 'node_modules', name));
    }
    await runNpm(['pack', '--loglevel=error', '--pack-destination', stage], stage, signal);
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
