import { defineProblems } from '@tramline/core';

/** The part of the catalogue that concerns paths, controllers and their entries. */
export const routingProblems = defineProblems({
  BAD_PATTERN: (pattern: string, reason: string, fix: string) => ({
    message: `The path ${pattern} cannot be used: ${reason}.`,
    fix,
  }),
  ROUTE_CONFLICT: (route: string, other: string, otherPlace: string) => ({
    message: `${route} cannot be told apart from ${other} of ${otherPlace}.`,
    fix: 'Remove one, change its path or constrain a parameter. If both are meant, use @When or @Priority.',
  }),
  CANDIDATES_DISAGREE: (route: string, otherPlace: string, subject: string) => ({
    message: `${route} shares its verb and path with ${otherPlace}, but not its ${subject}. Those take effect before it is known which of them answers.`,
    fix: `Give both the same ${subject}, or different paths.`,
  }),
  NOT_A_CONTROLLER: (given: string, isClass: boolean) => ({
    message: `${given} is not a controller.`,
    fix: isClass
      ? `Mark ${given} with @Controller(), or move it to providers.`
      : 'List a @Controller class (not an instance), group(), route(), scan(), mount(), serveStatic() or health(). An undefined value often comes from an import cycle.',
  }),
  MISPLACED_DECORATOR: (member: string) => ({
    message: `${member} has a route's decorator, but is not an instance method.`,
    fix: 'Write it as a method: not static, not a property, not a getter.',
  }),
  RESERVED_NAME: (member: string) => ({
    message: `${member} is a route, but its name also makes it run when the app starts or stops.`,
    fix: 'Rename the method.',
  }),
  LEFT_IN_NEST_MODULE: (controller: string) => ({
    message: `${controller} is a Tramline controller, and a NestJS module still lists it.`,
    fix: "Take it out of the module's controllers, and list it in the adapter's.",
  }),
  SERVED_BY_NEST: (what: string, controller: string) => ({
    message: `${what} is Tramline's, and has no effect while NestJS serves ${controller}.`,
    fix: "Use Nest's decorator, or port the controller. A decorator for both kinds of controller must apply both.",
  }),
  REPLACEMENT_GUARD_SKIPPED: (replacement: string, controller: string) => ({
    message: `${replacement} is provided in place of ${controller}, whose routes do not get its guards.`,
    fix: `List ${replacement} in controllers in place of ${controller}, or put the guards on ${controller}.`,
  }),
  SCAN_FOUND_NOTHING: (directory: string, reason: string) => ({
    message: `scan() found no controller in ${directory}: ${reason}.`,
    fix:
      'Pass __dirname or import.meta.dirname, name the files like users.controller.ts, and export their @Controller ' +
      'classes. A bundler cannot follow scan(): bundle with "tramline build --bundle", or import the controllers, as ' +
      'tramline.gen.ts does.',
  }),
  SCAN_LOAD_FAILED: (file: string, reason: string) => ({
    message: `${file} could not be loaded: ${reason}`,
    fix: /before initialization/.test(reason)
      ? 'This is an import cycle among ES modules. Move what both files need into a third.'
      : /\.[cm]?tsx?$/.test(file) &&
          /Unknown file extension|strip-only mode|Invalid or unexpected token|Cannot use import statement/.test(reason)
        ? 'Node cannot run TypeScript with decorators. Compile the app first, or import the controllers, as tramline.gen.ts does.'
        : 'Mend the file, or rename it so that it does not match *.controller.*.',
  }),
});

/** Likely slips about routes. They are logged, and the boot goes on. */
export const routingWarnings = defineProblems({
  REPEATED_PATH: (path: string, full: string) => ({
    message: `The controller and its method both say ${path}, so the route is ${full}.`,
    fix: "If you meant the controller's own path, leave the method's empty.",
  }),
  NO_ROUTES: (controller: string) => ({
    message: `${controller} has no routes.`,
    fix: 'Give a method @Get() or another verb.',
  }),
  NOT_A_ROUTE: (method: string) => ({
    message: `${method} has steps or route settings, but no verb, so they never apply.`,
    fix: 'Give it @Get() or another verb, or remove its decorators.',
  }),
  NOT_SERVED: (type: string, reason: string) => ({
    message: `${type} has routes or steps, but ${reason}, so they never apply.`,
    fix: 'Mark it with @Controller() and list it in controllers, or move its decorators to a controller.',
  }),
  OVERRIDE_TYPE_IGNORED: (declared: string, ancestor: string) => ({
    message: `The override declares ${declared}, but the decorator that it inherits from ${ancestor} names a type of its own.`,
    fix: "Write the parameters' decorators on the override too.",
  }),
  SEALED_OUT: (route: string, group: string) => ({
    message: `${route} lies under the sealed group ${group} but is not in it, so it never answers there.`,
    fix: 'Move it into the group, or unseal the group.',
  }),
});
