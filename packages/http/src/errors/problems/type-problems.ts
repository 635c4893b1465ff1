import { defineProblems } from '@tramline/core';

const unknownToTypes = (where: string): { message: string; fix: string } => ({
  message: `tramline.gen.ts does not know ${where}, so its types would be neither checked nor kept to.`,
  fix: "Export its class, run `tramline types`, and build again. A library's controller goes in a plugin.",
});

/** The part of the catalogue that concerns the app's `types`. */
export const typeProblems = defineProblems({
  UNCHECKABLE_TYPE: (at: string | undefined, reason: string, fix: string) => ({
    message: `The type${at ? ` of ${at}` : ''} cannot be checked: ${reason.replace(/\.$/, '')}.`,
    fix,
  }),
  ROUTE_NOT_IN_TYPES: unknownToTypes,
});

/** Outside production, a test may bring a controller of its own. */
export const typeWarnings = defineProblems({ UNTYPED_ROUTE: unknownToTypes });
