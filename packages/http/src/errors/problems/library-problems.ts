import { defineProblems } from '@tramline/core';

/** The part of the catalogue that concerns the app's copies of class-validator and class-transformer. */
export const libraryProblems = defineProblems({});

/** Likely slips about those copies. They are logged, and the boot goes on. */
export const libraryWarnings = defineProblems({});
