import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export function isFile(path: string): boolean {
  // statSync alone throws where a part of the path is a file.
  return existsSync(path) && statSync(path).isFile();
}

/** Where a write to `path` would land once links are followed. The path need not exist. */
export function landingPlace(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(landingPlace(dirname(path)), basename(path));
}

/** The files at any depth below a folder, relative to it and sorted. A missing folder has none. */
export function filesBelow(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules')
    .flatMap((entry) =>
      entry.isDirectory() ? filesBelow(join(folder, entry.name)).map((file) => join(entry.name, file)) : [entry.name],
    )
    .sort();
}
