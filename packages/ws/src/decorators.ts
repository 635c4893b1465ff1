import {
  callerOf,
  declare,
  declareInjectable,
  methodsPlanners,
  recordParameter,
  RouteChecks,
  SOCKET_VERB,
  socketProblems,
  type GroupSelection,
  type Presence,
  type RouteCheck,
  type SourcePosition,
  type ValueType,
} from '@tramline/http';
import { socketOf } from './connection/handler-call';
import { planSocket } from './plan/plan-socket';
import type { SocketVerb } from './plan/socket-plan';

/**
 * Marks a class that takes WebSocket connections at a path. It stands in `controllers`, and its constructor is injected.
 *
 * @example
 * @WebSocketController('/rooms/:roomId')
 * class Room {}
 */
export function WebSocketController(...given: [path?: string | readonly string[]]): ClassDecorator {
  const controller = { value: given.length === 0 ? '' : given[0], position: callerOf(WebSocketController) };
  methodsPlanners.set(controller, planSocket);
  return declareInjectable(controller.position, (declaration) => (declaration.controller = controller));
}

/** Runs when a client connects, before any of its messages. */
export function OnOpen(): MethodDecorator {
  return handler('OnOpen', undefined, callerOf(OnOpen));
}

/**
 * Handles the messages that name this event. Its result is sent back.
 *
 * @example
 * @OnMessage('order')
 * order(@Message() order: NewOrder) {}
 */
export function OnMessage(event: string): MethodDecorator {
  return handler('OnMessage', event, callerOf(OnMessage));
}

/** Runs once when the connection has closed, whatever the cause, after its last message. */
export function OnClose(): MethodDecorator {
  return handler('OnClose', undefined, callerOf(OnClose));
}

type MessageOptions = Presence & GroupSelection;

/** The `data` of a message, checked against its type like a `@Body`, and required unless `required: false`. */
export function Message(
  ...given: [type?: ValueType, options?: MessageOptions] | [options: MessageOptions]
): ParameterDecorator {
  const record = recordParameter(Message, { source: 'body', given });
  return onlyInSockets(record, '@Message()', 'Use @Body() in an HTTP route.', callerOf(Message));
}

/** The connection's `LiveSocket`. */
export function Socket(): ParameterDecorator {
  const record = recordParameter(Socket, { source: 'custom', read: socketOf });
  return onlyInSockets(record, '@Socket()', 'To reach sockets from an HTTP route, inject Topics.', callerOf(Socket));
}

/** A handler is recorded like a verb, so that it is inherited and planned in the same way as a route. */
function handler(decorator: SocketVerb['decorator'], event: unknown, position: SourcePosition): MethodDecorator {
  const value: SocketVerb = { method: SOCKET_VERB, path: '', decorator, event };
  const record = declare(position, ({ routes }) => routes.unshift({ value, position }));
  const check = RouteChecks([notASocket(`@${decorator}`, 'Make the class a @WebSocketController.')]);
  return (...target) => {
    record(...target);
    check(...target);
  };
}

function onlyInSockets(
  record: ParameterDecorator,
  decorator: string,
  fix: string,
  position: SourcePosition,
): ParameterDecorator {
  return (target, method, index) => {
    record(target, method, index);
    if (method === undefined) return;
    const check: RouteCheck = ({ route, place }, _, report) => {
      if (route.method !== SOCKET_VERB) report.add(socketProblems.NOT_A_SOCKET(decorator, fix), { ...place, position });
    };
    RouteChecks([check])(target, method, {});
  };
}

/** The handlers of a socket never enter the app's routes, so a check that runs on one has found it elsewhere. */
function notASocket(decorator: string, fix: string): RouteCheck {
  return ({ place }, _, report) => report.add(socketProblems.NOT_A_SOCKET(decorator, fix), place);
}
