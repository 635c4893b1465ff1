import { defineProblems } from '@tramline/core';

/** Likely slips about the OpenAPI document. They are logged, and the boot goes on. */
export const documentWarnings = defineProblems({});
