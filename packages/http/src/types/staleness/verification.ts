// Only the compiler can tell whether tramline.gen.ts is fresh, and that takes seconds. So the command notes what it
// read, and a boot asks the compiler again only if some of that has changed.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { AppTypes } from '../app-types';
import { matchesStamp, type Stamp } from './stamps';

export type TypesSource = NonNullable<AppTypes['source']>;

/** Says that tramline.gen.ts was fresh while its inputs were as stamped. */
export interface Verification {
  /** Of the `types` that the file exports. */
  readonly fingerprint: string;
  /** By path, relative to the app's folder. */
  readonly inputs: Readonly<Record<string, Stamp>>;
}

/** It leaves out the classes, whose names a minifier may change. */
export function fingerprintOf(types: object): string {
  return checksumOf(
    JSON.stringify(types, function (this: Record<string, unknown>, key, value: unknown) {
      // `value` would be what a class's static toJSON returns.
      return typeof this[key] === 'function' ? undefined : value;
    }),
  );
}

export function saveVerification(root: string, source: TypesSource, verification: Verification): void {
  const file = fileOf(root, source);
  try {
    mkdirSync(dirname(file), { recursive: true });
    // Several test workers may do this at once.
    writeFileSync(`${file}.${process.pid}`, JSON.stringify(verification));
    renameSync(`${file}.${process.pid}`, file);
  } catch {
    // In a read-only folder, each boot asks the compiler.
  }
}

/** The fingerprint of the file on disk, if that is still known to be fresh. */
export function verifiedFingerprint(root: string, source: TypesSource): string | undefined {
  try {
    const { fingerprint, inputs }: Verification = JSON.parse(readFileSync(fileOf(root, source), 'utf8'));
    const holds = Object.entries(inputs).every(([path, stamp]) => matchesStamp(resolve(root, path), stamp));
    return holds ? fingerprint : undefined;
  } catch {
    return undefined;
  }
}

function fileOf(root: string, { app, project }: TypesSource): string {
  return join(root, 'node_modules/.cache/tramline', `types-${checksumOf(`${app}\n${project}`)}.json`);
}

/** FNV-1a. Each boot outside production needs two of these, and loading node:crypto for them would add 6 ms. */
function checksumOf(text: string): string {
  let sum = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) sum = Math.imul(sum ^ text.charCodeAt(index), 0x01000193);
  return `${text.length}-${(sum >>> 0).toString(16)}`;
}
