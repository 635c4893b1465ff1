import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { outputOf } from '../compiler/outputs';
import type { Project } from '../compiler/project';
import { isFile, isWithin } from '../files/paths';
import { findAssets, reasonToLeaveOut } from './find-assets';

/** Lists the copies, so that one can be removed later without touching what others have put in the output. */
const RECORD = '.tramline-assets';

export interface CopiedAssets {
  /** The copy of each asset. */
  readonly copies: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

/** Brings the output's copies of templates and the like up to date. */
export function copyAssets(project: Project, sources: readonly string[]): CopiedAssets {
  const { root, rootDir, outDir } = project;
  const compiled = new Set(sources.map((source) => outputOf(project, source)));
  const copies = new Map<string, string>();
  const warnings: string[] = [];
  for (const asset of findAssets(project, sources)) {
    const copy = join(outDir, relative(rootDir, asset));
    if (compiled.has(copy.replace(/\.map$/, ''))) continue;
    const reason = reasonToLeaveOut(asset);
    if (reason) warnings.push(`${relative(root, asset)} is not copied, because ${reason}.`);
    else copies.set(asset, copy);
  }

  const record = join(outDir, RECORD);
  const lines = isFile(record) ? readFileSync(record, 'utf8').split('\n') : [];
  const before = new Set(lines.map((name) => join(outDir, name)).filter((file) => isWithin(outDir, file)));
  const wanted = new Set([...copies.values(), ...compiled]);
  for (const file of before) if (!wanted.has(file) && isFile(file)) remove(file, outDir);

  // The compiler copies the JSON that is imported, and would leave it behind too.
  const owned = [...compiled].filter((file) => file.endsWith('.json'));
  for (const [asset, copy] of copies) if (refresh(asset, copy, before.has(copy))) owned.push(copy);
  if (owned.length > 0) writeFileSync(record, owned.map((file) => relative(outDir, file)).join('\n'));
  else rmSync(record, { force: true });
  return { copies, warnings };
}

/** Returns false for a newer file that another tool wrote, such as a minified style sheet. That one is left alone. */
function refresh(asset: string, copy: string, isOurs: boolean): boolean {
  if (isFile(copy)) {
    if (readFileSync(asset).equals(readFileSync(copy))) return true;
    if (!isOurs && statSync(copy).mtimeMs > statSync(asset).mtimeMs) return false;
    // The copy of a read-only file cannot be overwritten.
    rmSync(copy);
  }
  mkdirSync(dirname(copy), { recursive: true });
  copyFileSync(asset, copy);
  return true;
}

function remove(file: string, outDir: string): void {
  rmSync(file);
  for (let folder = dirname(file); folder !== outDir && readdirSync(folder).length === 0; folder = dirname(folder)) {
    rmdirSync(folder);
  }
}
