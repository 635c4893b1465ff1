import { injectionProblems, injectionWarnings, nestProblems, nestWarnings } from '@tramline/core';
import { documentWarnings } from './document-problems';
import { inputProblems, inputWarnings } from './input-problems';
import { libraryProblems, libraryWarnings } from './library-problems';
import { outputProblems, outputWarnings } from './output-problems';
import { pluginProblems, pluginWarnings } from './plugin-problems';
import { routingProblems, routingWarnings } from './routing-problems';
import { socketProblems } from './socket-problems';
import { stalenessProblems, stalenessWarnings } from './staleness-problems';
import { staticProblems } from './static-problems';
import { stepProblems, stepWarnings } from './step-problems';
import { typeProblems, typeWarnings } from './type-problems';

/** Every mistake that stops a boot, and every slip that is only logged, by code. The manual is tested against it. */
export const catalogue = {
  problems: {
    ...injectionProblems,
    ...routingProblems,
    ...stepProblems,
    ...inputProblems,
    ...typeProblems,
    ...stalenessProblems,
    ...libraryProblems,
    ...staticProblems,
    ...outputProblems,
    ...pluginProblems,
    ...socketProblems,
    ...nestProblems,
  },
  warnings: {
    ...injectionWarnings,
    ...routingWarnings,
    ...stepWarnings,
    ...inputWarnings,
    ...typeWarnings,
    ...stalenessWarnings,
    ...libraryWarnings,
    ...outputWarnings,
    ...pluginWarnings,
    ...documentWarnings,
    ...nestWarnings,
  },
};
