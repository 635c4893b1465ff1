import { defineProblems } from '@tramline/core';

const unusedResolver = (name: string, nearest: string | undefined): { message: string; fix: string } => ({
  message: `There is a resolver for "${name}", but no route here has that parameter.`,
  fix: nearest ? `Did you mean "${nearest}"?` : `Add :${name} to a path, or remove the resolver.`,
});

/** The part of the catalogue that concerns steps and options. */
export const stepProblems = defineProblems({
  BAD_STEP: (role: string, given: string, reason: string, fix: string) => ({
    message: `${given} cannot be used as ${role}: ${reason}.`,
    fix,
  }),
  UNKNOWN_RESOLVER_PARAM: unusedResolver,
  UNKNOWN_OPTION: (name: string, nearest: string | undefined, known: readonly string[]) => ({
    message: `There is no option ${name}.`,
    fix: nearest ? `Did you mean ${nearest}?` : `Use one of: ${known.join(', ')}.`,
  }),
  BAD_OPTION: (name: string, given: string, expected: string) => ({
    message: `${name} is ${given}.`,
    fix: `Make it ${expected}.`,
  }),
  UNUSABLE_OPTION: (name: string, reason: string) => ({
    message: `${name} cannot be used: ${reason}`,
    fix: `Correct ${name}, or leave it out.`,
  }),
});

/** Likely slips about steps. They are logged, and the boot goes on. */
export const stepWarnings = defineProblems({
  UNUSED_SKIP: (step: string) => ({
    message: `${step} is skipped, but no inherited step is that one.`,
    fix: 'Name the very function or class that the outer level names. Calling a factory again makes a different function.',
  }),
  UNDEFINED_OPTION: (name: string) => ({
    message: `${name} is given, and is undefined, so these routes are served without it.`,
    fix: 'Look for an import cycle. If none is meant, leave the key out.',
  }),
  UNUSED_RESOLVER: unusedResolver,
  MOUNT_BODY_UNREAD: () => ({
    message: 'bodyParser() does not read the body for a mount() in controllers, so req.body stays undefined there.',
    fix:
      'If its handlers need req.body, write mount(path, bodyParser(), handler). If they read the stream themselves, ' +
      'as a proxy does, put the mount in group({ skip: [bodyParser()], controllers }).',
  }),
});
