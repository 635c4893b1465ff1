import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { compilerOptions, link, linkedApp, tramline } from '../cli/linked-app';
import { checkout, emptyFolder } from '../support/outside';

/** An app with these packages of the checkout. Its types are not checked, which would take most of the tests' time. */
export function appWith(files: Record<string, string | object>, packages: string[] = [], manifest: object = {}) {
  const dependencies = Object.fromEntries(['tramline', ...packages].map((name) => [name, '*']));
  const tsconfig = { compilerOptions: { ...compilerOptions, noCheck: true }, include: ['src'] };
  const root = linkedApp({ 'tsconfig.json': tsconfig, ...files }, { dependencies, ...manifest });
  for (const name of packages) link(join(checkout, 'node_modules', name), join(root, 'node_modules', name));
  return root;
}

/** A copy of a folder, in a place with no node_modules above it. */
export function deploy(folder: string) {
  const copy = join(emptyFolder(), 'on the server');
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** Runs `tramline build --bundle`, which must succeed, and deploys what it wrote. */
export async function bundleOf(root: string, ...flags: string[]) {
  const { status, stdout, stderr } = await tramline(root, ['build', '--bundle', ...flags]);
  if (status !== 0) throw new Error(stdout + stderr);
  return { folder: deploy(join(root, 'bundle')), stdout, stderr };
}

export async function ask(url: string, init?: RequestInit) {
  const response = await fetch(url, init);
  return [response.status, await response.text()] as const;
}
