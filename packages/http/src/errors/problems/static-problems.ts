import { defineProblems } from '@tramline/core';

/** The part of the catalogue that concerns `serveStatic`. */
export const staticProblems = defineProblems({
  MISSING_STATIC_ROOT: (folder: string) => ({
    message: `There is no folder at ${folder}.`,
    fix: 'Create it, or correct root. A relative root starts at the working directory, so prefer join(__dirname, …).',
  }),
  MISSING_STATIC_FALLBACK: (fallback: string, roots: readonly string[]) => ({
    message: `The fallback ${fallback} is not a file in ${roots.join(' or ')}.`,
    fix: "Build the page first, or correct fallback. It is a path inside root, such as 'index.html'.",
  }),
  WILDCARD_IN_STATIC_PATH: (path: string) => ({
    message: `The path ${path} has a wildcard, but serveStatic takes everything below its path already.`,
    fix: "Give only the folder's path, such as '/assets'.",
  }),
});
