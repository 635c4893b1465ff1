import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import type { Project } from '../compiler/project';
import { isWithin } from '../files/paths';

const SKIPPED_FOLDER = /^(node_modules|__(tests|mocks|snapshots|fixtures)__|\.(?!well-known$).*)$/;
const SKIPPED_FILE = /\.[cm]?tsx?$|\.(test|spec|e2e-spec)\.[cm]?jsx?$|\.(snap|tsbuildinfo)$|^tsconfig.*\.json$|^\.|~$/;
const SECRET_NAME =
  /(^|\.)env$|^\.env\.|\.(key|p8|p12|pfx|jks|keystore)$|^id_(rsa|ecdsa|ed25519)$|^(secrets?|credentials)\.(json|ya?ml|toml|txt)$/i;
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY/;
const PUBLIC_PEM = /-----BEGIN [A-Z ]*(CERTIFICATE|PUBLIC KEY)/;
const LARGEST_KEY_FILE = 64 * 1024;

/** The files among the sources that the compiler does not write, such as templates. Tests are left out. */
export function findAssets(project: Project, sources: readonly string[]): string[] {
  const compiled = new Set(sources);
  // Deeper down, or with compiled files in it, a folder of this name is more likely a feature of the app.
  const holdsTests = (path: string): boolean =>
    /^(tests?|e2e)$/.test(basename(path)) && !sources.some((source) => isWithin(path, source));
  const below = (folder: string, ancestors: readonly string[]): string[] => {
    const real = realpathSync(folder);
    // Links are followed, and one may lead back up.
    if (isWithin(project.outDir, real) || ancestors.some((ancestor) => isWithin(real, ancestor))) return [];
    return readdirSync(folder).flatMap((name) => {
      const path = join(folder, name);
      if (compiled.has(path) || (ancestors.length === 0 && holdsTests(path))) return [];
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) return SKIPPED_FOLDER.test(name) ? [] : below(path, [...ancestors, real]);
      return stats?.isFile() && (SECRET_NAME.test(name) || !SKIPPED_FILE.test(name)) ? [path] : [];
    });
  };
  return sourceFolders(project, sources).flatMap((folder) => below(folder, []));
}

/** Why an asset must stay out of the output, if it must. */
export function reasonToLeaveOut(file: string): string | undefined {
  const name = basename(file);
  if (/\.controller\.[cm]?jsx?$/.test(name)) return 'scan() would serve it. "allowJs" compiles it';
  const isPem = name.endsWith('.pem');
  const text = isPem || statSync(file).size <= LARGEST_KEY_FILE ? readFileSync(file, 'latin1') : '';
  const isKey = (isPem && !PUBLIC_PEM.test(text)) || (!/\.([cm]?js|md|html)$/.test(name) && PRIVATE_KEY.test(text));
  return isKey || SECRET_NAME.test(name) ? 'it may hold a secret. Keep it outside the sources' : undefined;
}

/** A `rootDir` that holds the whole app has much besides sources, so only its `src` folders count. */
function sourceFolders({ root, rootDir }: Project, sources: readonly string[]): string[] {
  if (!isWithin(rootDir, root)) return [rootDir];
  const folders = sources.flatMap((source) => {
    const base = isWithin(root, source) ? root : rootDir;
    const parts = relative(base, source).split(sep);
    return parts.includes('src') ? join(base, ...parts.slice(0, parts.indexOf('src') + 1)) : [];
  });
  return [...new Set(folders)];
}
