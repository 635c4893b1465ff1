import { callerOf, describeValue, ProblemReport, type Place } from '@tramline/core';
import { join } from 'node:path';
import type { ActiveRequest } from '../chain/stage';
import { checkOptions, checkValue, STEP_OPTIONS, type Expectation } from '../compile/option-checks';
import type { Context } from '../contracts/context';
import type { ControllerEntry, Path } from '../contracts/entries';
import type { StepOptions } from '../contracts/steps';
import { staticProblems } from '../errors/problems/static-problems';
import { isFolders, kindAt, resolveFolders, type Folders } from '../files/folders';
import { MAX_AGE_FORMS, maxAgeSeconds } from '../formats/max-age';
import { replyFromSite, type StaticSite } from './static-site';

/** What `serveStatic()` takes. */
export interface StaticOptions extends StepOptions {
  /** A folder, or several that are tried in turn. */
  root: Folders;
  /** A single-page app's page, relative to `root`. It answers GETs that accept HTML and name no file. */
  fallback?: string;
  /** For Cache-Control: milliseconds, or text such as `'1d'`. Default 0, which the fallback always has. */
  maxAge?: number | string;
}

const A_ROOT: Expectation = { text: 'the path of a folder, or a list of them', holds: isFolders };

const A_PATH: Expectation = {
  text: "a path such as '/assets', or a list of them",
  holds: (value) => [value].flat().length > 0 && [value].flat().every((each) => typeof each === 'string'),
};

const STATIC_OPTIONS = {
  ...STEP_OPTIONS,
  root: A_ROOT,
  maxAge: { text: MAX_AGE_FORMS, holds: (value: unknown) => maxAgeSeconds(value) !== undefined },
  fallback: {
    text: "a path inside root, such as 'index.html'",
    holds: (value: unknown) => typeof value === 'string' && value !== '' && !namesOf(value).includes('..'),
  },
};

/**
 * Serves a folder, as a route of the lowest rank. A request that names no file goes on to the next route. Dotfiles
 * are never served, nor links that leave the folder.
 *
 * @example
 * serveStatic('/', { root: join(__dirname, 'public'), fallback: 'index.html' })
 */
export function serveStatic(path: Path, options: StaticOptions): ControllerEntry {
  const position = callerOf(serveStatic);
  const place = { where: `serveStatic(${describeValue(path)})`, position };
  const report = new ProblemReport();
  const { root, fallback, maxAge, ...steps } = checkOptions(options ?? {}, STATIC_OPTIONS, place, report);
  if (options?.root === undefined) checkValue('root', undefined, A_ROOT, place, report);
  const site: StaticSite = {
    roots: root ? resolveFolders(root) : [],
    fallback: fallback === undefined ? undefined : namesOf(fallback),
    maxAge,
  };
  checkSite(site, place, report);
  const patterns = patternsOf(path, place, report);
  if (report.problems.length > 0) return report.problems.map((finding) => ({ kind: 'faulty', finding, ...place }));

  return {
    kind: 'route',
    method: 'GET',
    path: patterns,
    handler: Object.defineProperty((ctx: Context) => replyFromSite(ctx as ActiveRequest, site), 'name', {
      value: 'serveStatic',
    }),
    options: steps,
    lowestRank: true,
    auxiliary: true,
    position,
  };
}

function patternsOf(path: Path, place: Place, report: ProblemReport): string[] {
  if (!checkValue('The path', path, A_PATH, place, report)) return [];
  return [path].flat().map((each) => {
    if (/\*\w*\}*$/.test(each)) report.add(staticProblems.WILDCARD_IN_STATIC_PATH(each), place);
    return `${each.replace(/\/$/, '')}{/*}`;
  });
}

function checkSite({ roots, fallback }: StaticSite, place: Place, report: ProblemReport): void {
  const missing = roots.filter((root) => kindAt(root) !== 'folder');
  for (const root of missing) report.add(staticProblems.MISSING_STATIC_ROOT(root), place);
  if (!fallback || missing.length === roots.length) return;
  if (!roots.some((root) => kindAt(join(root, ...fallback)) === 'file')) {
    report.add(staticProblems.MISSING_STATIC_FALLBACK(fallback.join('/'), roots), place);
  }
}

function namesOf(path: string): string[] {
  return path.split(/[/\\]/).filter((name) => name !== '' && name !== '.');
}
