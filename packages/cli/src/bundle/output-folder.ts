import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { CommandError } from '../command-error';
import type { Project } from '../compiler/project';
import { isFile, isWithin, landingPlace } from '../files/paths';

/** Lists what was written, so that the next bundle removes that and nothing else. */
const RECORD = '.tramline-bundle';

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** The folder of the bundle. One that has the user's own files is refused. */
export function outputFolder({ root, rootDir, outDir }: Project, given: string | undefined): string {
  const folder = landingPlace(given === undefined ? join(root, 'bundle') : resolve(given));
  const refusal = (reason: string): CommandError =>
    new CommandError(`The bundle cannot go in ${folder}: ${reason}. --out names another folder.`);
  const sources = isWithin(rootDir, root) ? join(root, 'src') : rootDir;
  if (isWithin(sources, folder)) throw refusal('it is among the sources');
  if (isWithin(outDir, folder) || isWithin(folder, outDir)) throw refusal("the compiler's output is there");
  if (isFile(folder)) throw refusal('it is a file');
  if (existsSync(folder) && readdirSync(folder).length > 0 && !isFile(join(folder, RECORD))) {
    throw refusal('it has other files');
  }
  return folder;
}

/** Where one of the app's files belongs, relative to the bundle's folder. */
export function placeOf({ root, outDir }: Project, file: string): string {
  const isElsewhere = isWithin(outDir, file) && !isWithin(root, outDir);
  return (isElsewhere ? join('dist', relative(outDir, file)) : relative(root, file)).split(sep).join('/');
}

/** Replaces the last bundle. Both maps are by place: one has contents, and the other the files to copy. */
export function writeOutput(
  folder: string,
  written: ReadonlyMap<string, string | Uint8Array>,
  copies: ReadonlyMap<string, string>,
): void {
  const record = join(folder, RECORD);
  const before = isFile(record) ? readFileSync(record, 'utf8').split('\n') : [];
  for (const file of before.map((place) => join(folder, place))) {
    if (isWithin(folder, file) && isFile(file)) remove(file, folder);
  }
  const prepare = (place: string): string => {
    mkdirSync(dirname(join(folder, place)), { recursive: true });
    return join(folder, place);
  };
  writeFileSync(prepare(RECORD), [...copies.keys(), ...written.keys()].join('\n'));
  for (const [place, file] of copies) {
    if (isFolder(file)) mkdirSync(prepare(place), { recursive: true });
    else copyFileSync(file, prepare(place));
  }
  for (const [place, contents] of written) writeFileSync(prepare(place), contents);
}

function remove(file: string, top: string): void {
  rmSync(file);
  for (let folder = dirname(file); folder !== top && readdirSync(folder).length === 0; folder = dirname(folder)) {
    rmdirSync(folder);
  }
}
