import { defineProblems } from './problem-report';

const arrows = (chain: readonly string[]): string => chain.join(' → ');

/** The part of the catalogue that concerns providers. */
export const injectionProblems = defineProblems({
  NO_PROVIDER: (name: string, isClass: boolean, chain: readonly string[], isProperty: boolean = false) => ({
    message: `Nothing provides ${name}: ${arrows([...chain, name])}.`,
    fix: isClass
      ? `Mark ${name} with @Injectable(), or add { provide: ${name}, useClass | useValue | useFactory } to providers. ` +
        `A library's class needs the second way. A generic one needs a token for each type argument, as those are erased: ` +
        `const Users = token<${name}<User>>('Users'), { provide: Users, useFactory } and @Inject(Users). ` +
        `If a plugin provides it, as config(Env) and websockets() do, add that to plugins instead.`
      : `Add { provide: ${name}, useValue | useClass | useFactory } to providers, or mark the ${isProperty ? 'property' : 'parameter'} @Optional(). ` +
        'For a multi list that may be empty, also give it the default = [].',
  }),
  ERASED_DEPENDENCY: (seen: string, chain: readonly string[]) => ({
    message:
      `The type to inject was erased to ${seen}: ${arrows([...chain, '?'])}. It is an interface, a union or a ` +
      'primitive; or it was imported with `import type`; or an import cycle left it undefined.',
    fix:
      'For an interface, union or primitive, name a token: @Inject(token). For `import type`, use a plain import. ' +
      'For an import cycle, move what both files need into a third.',
  }),
  NOT_A_CLASS: (type: string, chain: readonly string[]) => ({
    message: `The type to inject${type && `, ${type},`} is no class that can be imported: ${arrows([...chain, '?'])}.`,
    fix: 'If it is a class, export it and run `tramline types`. For any other type, name a token: @Inject(token).',
  }),
  BAD_TOKEN: (given: string, chain: readonly string[]) => ({
    message: `${given} is not a token: ${arrows([...chain, '?'])}.`,
    fix: "Give a class, or a constant made with token('name'). There are no string tokens and no forward references.",
  }),
  NO_METADATA: (chain: readonly string[]) => ({
    message:
      `The compiler emitted no parameter types: ${arrows([...chain, '?'])}. Either emitDecoratorMetadata is off, or ` +
      'the compiler (esbuild, tsx) does not emit decorator metadata.',
    fix:
      'Compile with tsc and "emitDecoratorMetadata": true, or name each dependency with @Inject(Token). ' +
      'Or run `tramline types`, and give the app its `types`.',
  }),
  NOT_INJECTABLE: (name: string, chain: readonly string[]) => ({
    message: `${name} takes constructor parameters but has no decorator, so their types are unknown: ${arrows(chain)}.`,
    fix: `Mark ${name} with @Injectable(). If it is a library's class, write a constructor in your subclass, or use a factory.`,
  }),
  DEPENDENCY_CYCLE: (cycle: readonly string[]) => ({
    message: `These providers need each other: ${arrows(cycle)}.`,
    fix: 'Move what they share into a third provider that needs none of them.',
  }),
  SCOPE_MISMATCH: (name: string, chain: readonly string[]) => ({
    message: `The singleton ${name} would keep one request's ${chain.at(-1)} for all requests: ${arrows(chain)}.`,
    fix: `Give ${name} { scope: 'request' }, or inject RequestContext and resolve ${chain.at(-1)} when it is used.`,
  }),
  BAD_PROVIDER: (given: string, reason: string, fix?: string) => ({
    message: `${given} is not a provider: ${reason}.`,
    fix:
      fix ??
      'Give a class, or { provide } with one of useValue, useClass, useExisting and useFactory. ' +
        'An undefined value often comes from an import cycle.',
  }),
  DUPLICATE_PROVIDER: (name: string) => ({
    message: `${name} is provided twice in one list, so their order would decide which is used.`,
    fix: 'Remove one, or give both multi: true for a list. To replace a provider in a test, use overrides.',
  }),
  MIXED_MULTI: (name: string, other: string) => ({
    message: `${name} is provided both with and without multi, here and in ${other}, so it would be a list and one value.`,
    fix: 'Give each of its providers multi: true. To replace the whole list, use overrides.',
  }),
  PLUGINS_CONFLICT: (name: string, other: string) => ({
    message: `${name} is also provided by ${other}, so the order of the plugins would decide which is used.`,
    fix: `Provide ${name} in the app's providers, which replace those of plugins, or give both multi: true for a list.`,
  }),
  UNUSED_OVERRIDE: (name: string) => ({
    message: `The override of ${name} replaces nothing: the app neither provides nor injects it.`,
    fix: `Override the very token that the app injects. If only ctx.resolve() asks for ${name}, list it in providers.`,
  }),
  PROVIDER_FAILED: (name: string, reason: string, fix: string) => ({
    message: `${name} failed to start: ${reason}`,
    fix: `${fix} The original error is this error's cause.`,
  }),
});

/** What is allowed, and seldom meant. */
export const injectionWarnings = defineProblems({
  PLUGIN_PROVIDER_REPLACED: (name: string, plugin: string) => ({
    message: `${name} is listed in providers, so a plain new ${name}() replaces the one that ${plugin} makes.`,
    fix: `Take it out of providers. If you mean to replace it, write { provide: ${name}, useClass: ${name} }.`,
  }),
});
