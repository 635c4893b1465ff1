import { defineProblems } from '@tramline/core';

/** The part of the catalogue that concerns the age of tramline.gen.ts. */
export const stalenessProblems = defineProblems({
  STALE_TYPES: (file: string) => ({
    message: `${file} is stale: the app's types have changed since it was written.`,
    fix: 'Run `tramline types`, and compile again if the app runs from compiled files.',
  }),
  STALE_BUILD: (file: string) => ({
    message: `The app runs with stale types: ${file} has changed since it was compiled.`,
    fix: 'Compile the app again, as with `tramline build`.',
  }),
});

export const stalenessWarnings = defineProblems({
  TYPES_NOT_VERIFIED: (file: string, reason: string) => ({
    message: `${file} may be stale, because it could not be compared with the sources. ${reason}`,
    fix: "See that `tramline types --check` runs in the app's folder. In production, set NODE_ENV=production.",
  }),
});
