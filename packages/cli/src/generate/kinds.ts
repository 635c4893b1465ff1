export interface Kind {
  /** Where its files go below `src`. Without one, they get a folder of their own. */
  readonly folder?: string;
  /** What the name is followed by in the name of the class or function. */
  readonly suffix: string;
  /** How to use what is written. A kind that is served has none. */
  readonly usage?: (className: string, functionName: string) => string;
}

const step =
  (decorator: string, option: string): Kind['usage'] =>
  (name) =>
    `Put @${decorator}(${name}) on a controller or a method, or add it to "${option}" in src/app.ts.`;

export const KINDS = {
  resource: { suffix: 'Controller' },
  controller: { suffix: 'Controller' },
  service: {
    folder: 'services',
    suffix: 'Service',
    usage: (name) => `Ask for it in a constructor: constructor(private readonly service: ${name}) {}`,
  },
  middleware: { folder: 'middleware', suffix: 'Middleware', usage: step('UseMiddleware', 'middleware') },
  guard: { folder: 'guards', suffix: 'Guard', usage: step('UseGuards', 'guards') },
  interceptor: { folder: 'interceptors', suffix: 'Interceptor', usage: step('UseInterceptors', 'interceptors') },
  filter: { folder: 'filters', suffix: 'Filter', usage: step('UseFilters', 'filters') },
  dto: { folder: 'dtos', suffix: 'Dto', usage: (name) => `Take it in a handler: create(@Body() body: ${name}) {}` },
  plugin: {
    folder: 'plugins',
    suffix: 'Plugin',
    usage: (_, name) => `Add ${name}() to "plugins" in src/app.ts. As written, it logs slow requests.`,
  },
  config: {
    folder: 'config',
    suffix: 'Config',
    usage: (name) =>
      `Add config(${name}), from tramline/config, to "plugins" in src/app.ts. To read .env, install dotenv.`,
  },
  job: {
    folder: 'jobs',
    suffix: 'Job',
    usage: (name) =>
      `Install croner. In src/app.ts, add ${name} to "providers", and schedule(), from tramline/schedule, to "plugins".`,
  },
  socket: {
    folder: 'sockets',
    suffix: 'Socket',
    usage: () => 'Install ws. In src/app.ts, add websockets(), from tramline/ws, to "plugins".',
  },
} satisfies Record<string, Kind>;
