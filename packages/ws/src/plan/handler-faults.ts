import { describeValue, SOCKET_VERB, type Declaration, type ParameterPlan } from '@tramline/http';
import type { HandlerPlan, SocketVerb } from './socket-plan';

type Fault = readonly [reason: string, fix: string];

/** The decorators that act on the upgrade, and so can stand only on the class. */
const FOR_THE_UPGRADE = {
  middleware: '@UseMiddleware',
  resolvers: '@ResolveParam',
  finalizers: '@UseFinalizers',
  conditions: '@When',
  priority: '@Priority',
  headers: '@Header',
} as const;

const FOR_HTTP = { status: '@HttpCode', body: '@BodyOptions' } as const;

const HTTP_PARAMETERS: Partial<Record<ParameterPlan['source'], string>> = {
  res: '@Res',
  'raw-body': '@RawBody',
  upload: '@UploadedFile',
};

/** What a method declares that could never take effect in a socket. */
export function* handlerFaults(
  { decorator, event }: SocketVerb,
  levels: readonly Declaration[],
  { endpoint: { parameters } }: HandlerPlan,
): Iterable<Fault> {
  const has = (key: string): boolean =>
    levels.some((level) => [level[key as keyof Declaration] ?? []].flat().length > 0);
  for (const [key, name] of Object.entries(FOR_THE_UPGRADE)) {
    if (has(key)) yield [`${name} acts on the upgrade, and not on one handler`, 'Move it to the class.'];
  }
  for (const [key, name] of Object.entries(FOR_HTTP)) {
    if (has(key)) yield [`${name} is for HTTP routes`, 'Remove it.'];
  }
  for (const { source } of parameters) {
    const name = HTTP_PARAMETERS[source];
    if (name) yield [`${name} is for HTTP routes`, 'Take the data with @Message(), and the connection with @Socket().'];
  }
  const verbs = levels.findLast(({ routes }) => routes.length > 0)!.routes;
  if (verbs.some(({ value }) => value.method !== SOCKET_VERB))
    yield ['it is an HTTP route too', 'Write two methods. One can call the other.'];

  if (decorator === 'OnMessage') return yield* eventFaults(event);
  if (parameters.some(({ source }) => source === 'body'))
    yield [`@${decorator} has no message`, 'Remove the parameter, or use @OnMessage.'];
  if (has('interceptors') || has('filters'))
    yield [`@${decorator} sends no result, so it takes no interceptors or filters`, 'Remove them.'];
  if (decorator === 'OnClose' && has('guards')) yield ['a guard cannot refuse a close', 'Move it to the class.'];
}

function* eventFaults(event: unknown): Iterable<Fault> {
  if (typeof event !== 'string' || event === '')
    yield [`its event is ${describeValue(event)}`, "Name the event, as in @OnMessage('say')."];
  if (event === 'error')
    yield ["a client could not tell a result of the event 'error' from an error", 'Rename the event.'];
}
