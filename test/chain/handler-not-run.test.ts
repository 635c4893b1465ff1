import { Controller, createParamDecorator, Get, Injectable, UseInterceptors } from 'tramline';
import { gate, openSocket, serve, until } from '../support/serve';

test.each(['an async parameter', 'an async provider'])(
  'next() rejects if the client leaves during %s',
  async (slow) => {
    const { open, opened } = gate();
    const [outcomes, failures]: any[][] = [[], []];
    let waits = 0;
    let cached: unknown[] | undefined;
    const wait = (kind: string) => (kind === slow ? (waits++, opened) : undefined);
    const Slow = createParamDecorator(() => wait('an async parameter'));
    @Injectable({ scope: 'request' })
    class Connection {
      onStart = () => wait('an async provider');
    }
    @Controller()
    class Prices {
      constructor(_connection: Connection) {}
      @Get()
      @UseInterceptors(async (_ctx, next) => {
        cached ??= [await next().catch((error) => (failures.push(error.name), Promise.reject(error)))];
        return cached[0];
      })
      list(@Slow() _slow: unknown) {
        return ['tea'];
      }
    }
    const { port, http, logs } = await serve({
      controllers: [Prices],
      finalizers: [(_ctx, outcome) => outcomes.push(outcome)],
    });
    const { socket } = openSocket(port, 'GET / HTTP/1.1\r\nHost: a\r\n\r\n');
    await until(() => waits > 0);
    socket.destroy();
    await until(() => outcomes.length > 0);
    open();
    await http.get('/').expect(200, ['tea']);
    expect([failures, logs]).toEqual([['AbortError'], []]);
  },
);
