import { SpanStatusCode } from '@opentelemetry/api';
import { once } from 'node:events';
import { UseInterceptors } from 'tramline';
import { OnMessage, WebSocketController, websockets } from 'tramline/ws';
import { WebSocket } from 'ws';
import { until } from '../support/serve';
import { lineages, serveTraced, spanNamed, tracer } from './sdk';

test('an upgrade is a request, and each message begins a trace of its own', async () => {
  const signedIn = () => true;
  const timing = (_ctx, next) => next();
  @WebSocketController('/rooms/:id')
  class Room {
    @OnMessage('say') @UseInterceptors(timing) async say() {
      await new Promise(setImmediate);
      tracer.startSpan('insert').end();
    }
    @OnMessage('fail') fail() {
      throw new Error('No database.');
    }
  }
  const { port } = await serveTraced({ plugins: [websockets()], guards: [signedIn], controllers: [Room] });
  const socket = new WebSocket(`ws://127.0.0.1:${port}/rooms/1`);
  await once(socket, 'open');
  for (const event of ['say', 'fail']) socket.send(JSON.stringify({ event }));
  await until(() => spanNamed('handler Room.fail'));
  socket.terminate();
  expect(lineages()).toEqual([
    'GET /rooms/:id',
    'GET /rooms/:id > guard signedIn',
    'GET /rooms/:id > handler Room.upgrade',
    'handler Room.fail',
    'interceptor timing',
    'interceptor timing > handler Room.say',
    'interceptor timing > handler Room.say > insert',
  ]);
  expect(spanNamed('handler Room.fail').status.code).toBe(SpanStatusCode.ERROR);
});
