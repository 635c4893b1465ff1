import {
  APP_PARTS,
  callerOf,
  checkOptions,
  describeValue,
  isToken,
  plugin,
  ProblemReport,
  type AppParts,
  type Plugin,
} from '@tramline/http';
import { OPTION_RULES, limitsOf, type WebSocketOptions } from './options';
import { PLUGIN_NAME } from './plan/socket-plan';
import { SocketServer } from './socket-server';
import { AppTopics } from './topics/app-topics';
import { isBroker } from './topics/broker';
import { Topics } from './topics/topics';

/**
 * The plugin that serves each `@WebSocketController`, and provides `Topics`.
 *
 * @example
 * createApp({ plugins: [websockets({ origins: ['https://app.example.com'] })] });
 */
export function websockets(given: WebSocketOptions = {}): Plugin {
  const position = callerOf(websockets);
  const report = new ProblemReport();
  const options = checkOptions(given, OPTION_RULES, { where: 'websockets()', position }, report);
  const { origins = [], broker } = options;
  const limits = limitsOf(options);

  const makeTopics = ({ host }: AppParts, provided: unknown = broker ?? null): AppTopics => {
    if (provided === null || isBroker(provided)) return new AppTopics(provided, limits, host.runtime.logger);
    throw new TypeError(
      `The provider of the broker gave ${describeValue(provided)}. Give redisBroker(client), or null.`,
    );
  };
  const made = plugin({
    name: PLUGIN_NAME,
    providers: [
      { provide: AppTopics, inject: [APP_PARTS, ...(isToken(broker) ? [broker] : [])], useFactory: makeTopics },
      { provide: Topics, useExisting: AppTopics },
      {
        provide: SocketServer,
        inject: [APP_PARTS, AppTopics],
        useFactory: (app: AppParts, topics: AppTopics) => new SocketServer(app, topics, origins, limits),
      },
    ],
    check(boot) {
      for (const problem of report.problems) boot.problem(problem);
    },
  });
  return { ...made, position };
}
