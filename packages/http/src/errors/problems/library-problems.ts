import { defineProblems } from '@tramline/core';

const BUNDLE_ONE_COPY =
  'Bundle Tramline and the app with one copy: npm ls class-transformer shows who brings each. ' +
  'Or mark class-transformer as external, so that Node loads it.';

/** The part of the catalogue that concerns the app's copies of class-validator and class-transformer. */
export const libraryProblems = defineProblems({
  UNSUPPORTED_VALIDATOR_VERSION: () => ({
    message: "The app's classes use class-validator 0.13 or older. Tramline works with 0.14 and 0.15.",
    fix: 'Run npm install class-validator@0.15. If a dependency brings the old version, npm ls class-validator names it.',
  }),
  TRANSFORMER_COPY_UNREACHABLE: (bundles: readonly string[]) => ({
    message:
      `There is a copy of class-transformer in ${bundles.join(' or ')} that is not Tramline's. It cannot be read ` +
      "without Node's inspector, which this process may not use, so its @Exclude would be ignored.",
    fix: BUNDLE_ONE_COPY,
  }),
});

/** Likely slips about those copies. They are logged, and the boot goes on. */
export const libraryWarnings = defineProblems({
  TRANSFORMER_COPY_NOT_LOADED: (bundles: readonly string[]) => ({
    message:
      `There is a copy of class-transformer in ${bundles.join(' or ')} that is not Tramline's, and has not run yet. ` +
      'If classes that are loaded later use it, their @Exclude will be ignored.',
    fix: `Import those classes before the app is created. ${BUNDLE_ONE_COPY}`,
  }),
});
