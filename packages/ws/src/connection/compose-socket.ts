import {
  applyOutputRules,
  bindStep,
  compileBinders,
  intercept,
  readError,
  withArguments,
  type ActiveRequest,
  type AppParts,
  type Continuation,
  type Invoke,
  type Runtime,
} from '@tramline/http';
import { writeFrame } from '../frames';
import type { SocketLimits } from '../options';
import type { HandlerPlan, SocketPlan } from '../plan/socket-plan';
import type { AppTopics } from '../topics/app-topics';
import { CLOSINGS } from './close-codes';
import { asStep, guarded, methodCall } from './compose-handler';
import { answerErrors, errorFrame } from './error-frames';
import type { Handler, HandlerCall } from './handler-call';
import { mayNeedRequest } from './kept-upgrade';
import type { OpenConnections } from './open-connections';
import { withResultRules } from './result-rules';

/** What all connections of an app share. */
export interface SocketResources {
  readonly runtime: Runtime;
  readonly topics: AppTopics;
  readonly limits: Required<SocketLimits>;
  readonly connections: OpenConnections;
}

/** What all connections to one controller share. */
export interface ComposedSocket extends SocketResources {
  /** Throws the 400 for a path that some handler could never take. */
  checkPath(upgrade: ActiveRequest): void;
  /** Asked within the upgrade. */
  keepsRequest(): boolean;
  readonly open: Handler | undefined;
  readonly messages: ReadonlyMap<string, Handler>;
  readonly close: Handler | undefined;
}

/** Pipes, schemas and DTOs are left to the handler, since they may do more than check. */
const PLAIN_KINDS = ['string', 'number', 'int', 'bigint', 'boolean', 'date', 'uuid', 'one-of'];

const callOf = (request: ActiveRequest): HandlerCall => request as unknown as HandlerCall;

const finishQuietly: Continuation = (request) => callOf(request).finish();

/** Turns the plan of a socket into closures. The container must have started. */
export function composeSocket(
  { open, messages, close }: SocketPlan,
  resources: SocketResources,
  app: AppParts,
): ComposedSocket {
  const { runtime } = resources;
  const later = [...messages.values(), ...(close ? [close] : [])];
  const pathChecks = later.map((plan) => pathCheck(plan, runtime));
  return {
    ...resources,
    checkPath: (upgrade) => pathChecks.forEach((check) => check(upgrade)),
    keepsRequest: mayNeedRequest(later, app),
    open: open && openHandler(open, runtime),
    messages: new Map([...messages].map(([event, plan]) => [event, messageHandler(event, plan, runtime)])),
    close: close && closeHandler(close, runtime),
  };
}

function pathCheck({ endpoint, body }: HandlerPlan, runtime: Runtime): Invoke {
  const plain = endpoint.parameters.filter((plan) => plan.source === 'path' && PLAIN_KINDS.includes(plan.value.kind));
  return withArguments(compileBinders(plain, body, runtime), () => {});
}

/** The handshake comes after the guards and the arguments, so that their errors are still HTTP responses. */
function openHandler(plan: HandlerPlan, runtime: Runtime): Handler {
  const invoke = methodCall(plan, runtime, (request) => callOf(request).owner.handshake());
  return handlerOf(plan, guarded(plan, runtime, asStep(plan, invoke), finishOpening()), (call, error) => {
    const { owner } = call;
    if (owner.socket.isAttached) {
      call.logIfFault(error);
      owner.socket.deliver(errorFrame(call, error, undefined));
      const [code, reason] = readError(error).status < 500 ? CLOSINGS.refused : CLOSINGS.fault;
      owner.socket.close(code, reason);
    } else owner.refuse(error);
    call.finish();
  });
}

/** A result looks like a greeting, and is not sent. Its author is told once. */
function finishOpening(): Continuation {
  let hasWarned = false;
  return (request, result) => {
    if (result !== undefined && !hasWarned) {
      hasWarned = true;
      callOf(request).log('warn', 'The result of @OnOpen is not sent. Use socket.send(event, data).', {});
    }
    callOf(request).finish();
  };
}

function messageHandler(event: string, plan: HandlerPlan, runtime: Runtime): Handler {
  const quoted = JSON.stringify(event);
  const [call, encode] = withResultRules(methodCall(plan, runtime), plan, runtime);
  // Without the request, because a frame cannot hold the streams that would have to be released with it.
  const applyRules = (result: unknown): unknown => applyOutputRules(result);
  const invoke = plan.interceptors.reduceRight<Invoke>(
    (inner, step) => intercept(bindStep(step, 'interceptor', runtime.container), inner, applyRules),
    asStep(plan, call),
  );
  const reply: Continuation = (request, result) => {
    const { frameId } = callOf(request);
    const data = encode(result, request);
    // A client that has given an id waits for a reply, even if that has no data.
    callOf(request).finish(data !== undefined || frameId !== undefined ? writeFrame(quoted, data, frameId) : undefined);
  };
  return handlerOf(plan, guarded(plan, runtime, invoke, reply), answerErrors(plan, runtime));
}

function closeHandler(plan: HandlerPlan, runtime: Runtime): Handler {
  return handlerOf(
    plan,
    guarded(plan, runtime, asStep(plan, methodCall(plan, runtime)), finishQuietly),
    (call, err) => {
      // No client is left to tell, so even an `HttpError` goes to the log.
      call.log('error', 'The @OnClose handler of a socket failed.', { err });
      call.finish();
    },
  );
}

function handlerOf({ route, timeoutMs }: HandlerPlan, start: Handler['start'], onError: Handler['onError']): Handler {
  return { route, timeoutMs, start, onError };
}
