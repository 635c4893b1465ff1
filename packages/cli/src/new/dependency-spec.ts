import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CommandError } from '../command-error';

const LOCAL = /^(file:|[./\\]|~\/|[a-z]:[/\\])|^[^:]*\.(tgz|tar|tar\.gz)$/i;
const OUR_NAME = /^(tramline(@|$)|@tramline\/)/i;
/** A URL, `git@host:path`, `github:owner/repo` or `owner/repo`. */
const REMOTE = /^(?!npm:)([^\s:]+:|[\w.-]+\/)/;
/** `npm:name`, `@scope/name` or `name@version`. A bare word would be read as a tag of tramline. */
const PACKAGE = /^(npm:|@|[\w.-]+@)/;

/** What `--from` was given, as the value of `"tramline"` in the dependencies of the app in `appRoot`. */
export function dependencySpec(given: string, cwd: string, appRoot: string): string {
  const spec = given.replace(/^tramline@/, '');
  if (LOCAL.test(spec) || (spec === given && spec !== '' && existsSync(resolve(cwd, spec, 'package.json')))) {
    return localSpec(spec, cwd, appRoot);
  }
  if (REMOTE.test(spec)) return spec;
  const name = spec.replace(/^npm:/, '');
  if (PACKAGE.test(spec) && !OUR_NAME.test(name)) return `npm:${name}`;
  throw new CommandError(
    `--from ${JSON.stringify(given)} would ask a registry for a package named tramline, and Tramline is on none. ` +
      'Give a tarball, a folder, a git URL, or npm:<name> for a copy that you have published.',
  );
}

/** What to pack, if a result of `dependencySpec` is a git URL or a folder rather than a finished package. */
export function sourceOf(spec: string, appRoot: string): string | undefined {
  if (spec.startsWith('npm:') || /\.(tgz|tar|tar\.gz)$/i.test(spec)) return undefined;
  return spec.startsWith('file:') ? resolve(appRoot, spec.slice('file:'.length)) : spec;
}

/** The user's path starts from where they stand; npm's starts from the app. */
function localSpec(spec: string, cwd: string, appRoot: string): string {
  const written = spec.startsWith('file://') ? fileURLToPath(spec) : spec.replace(/^file:/, '');
  const path = written.replace(/^~(?=\/)/, homedir);
  if (!existsSync(resolve(cwd, path)))
    throw new CommandError(`--from names ${resolve(cwd, path)}, which is not there.`);
  return `file:${(isAbsolute(path) ? path : relative(appRoot, resolve(cwd, path))).replaceAll(sep, '/')}`;
}
