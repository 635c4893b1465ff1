import { defineProblems } from './problem-report';

const ignored = (what: string, fix: string): { message: string; fix: string } => ({
  message: `${what} belongs to NestJS, and has no effect in Tramline.`,
  fix,
});

/** Code for NestJS without whose effect the app would be unsafe, or cannot be wired. */
export const nestProblems = defineProblems({ NEST_DECORATOR: ignored });

/** Other code for NestJS. It is logged, and the boot goes on. */
export const nestWarnings = defineProblems({ NEST_LEFTOVER: ignored });
