import { createTRPCClient, httpBatchLink, httpBatchStreamLink, httpLink } from '@trpc/client';
import { initTRPC, TRPCError } from '@trpc/server';
import { createExpressMiddleware } from '@trpc/server/adapters/express';
import { mount } from 'tramline';
import { z } from 'zod';
import { gate, openSocket, serve, until } from '../support/serve';
import { noParser, parsers, placements } from './placements';

const t = initTRPC.context<{ user?: string }>().create();
const unsubscribed = gate();

const router = t.router({
  me: t.procedure.query(({ ctx }) => {
    if (!ctx.user) throw new TRPCError({ code: 'UNAUTHORIZED' });
    return ctx.user;
  }),
  lines: t.router({
    one: t.procedure.input(z.number()).query(({ input }) => `Line ${input}`),
    rename: t.procedure.input(z.object({ name: z.string() })).mutation(({ input }) => input.name),
    reset: t.procedure.mutation(() => 'reset'),
    shout: t.procedure.input(z.string()).mutation(({ input }) => input.toUpperCase()),
    upload: t.procedure.input(z.instanceof(FormData)).mutation(({ input }) => (input.get('file') as File).text()),
  }),
  departures: t.procedure.subscription(async function* ({ signal }) {
    signal!.addEventListener('abort', () => unsubscribed.open());
    yield 'Line 7';
    await unsubscribed.opened;
  }),
});
const trpc = createExpressMiddleware({ router, createContext: ({ req }) => ({ user: req.get('X-User') }) });

describe.each(placements)('tRPC in $name', (placement) => {
  test.each([noParser, ...parsers])(
    'answers queries and mutations, alone and in batches, with $name',
    async (parser) => {
      const served = await serve(parser.options(placement, '/trpc', trpc));
      const url = `${served.url}${placement.base}/trpc`;
      let requests = 0;
      served.app.server.on('request', () => requests++);

      for (const link of [httpBatchLink, httpBatchStreamLink]) {
        const { me, lines } = createTRPCClient<typeof router>({ links: [link({ url, headers: { 'X-User': 'Ada' } })] });
        expect(await Promise.all([me.query(), lines.one.query(7)])).toEqual(['Ada', 'Line 7']);
        expect(await Promise.all([lines.rename.mutate({ name: 'Å' }), lines.reset.mutate()])).toEqual(['Å', 'reset']);
      }
      expect(requests).toBe(4);

      const { me, lines } = createTRPCClient<typeof router>({ links: [httpLink({ url })] });
      expect(await lines.rename.mutate({ name: 'Hill' })).toBe('Hill');
      expect(await lines.reset.mutate()).toBe('reset');
      await expect(me.query()).rejects.toMatchObject({ data: { httpStatus: 401 } });
      await expect(lines.rename.mutate({} as never)).rejects.toMatchObject({ data: { httpStatus: 400 } });
    },
  );

  test('takes a bare string and a file, which it reads itself', async () => {
    const { url } = await serve(placement.options('/trpc', trpc));
    const { lines } = createTRPCClient<typeof router>({ links: [httpLink({ url: `${url}${placement.base}/trpc` })] });
    const form = new FormData();
    form.set('file', new Blob(['Harbour to Hill']), 'line.txt');
    expect([await lines.shout.mutate('tram'), await lines.upload.mutate(form)]).toEqual(['TRAM', 'Harbour to Hill']);
  });
});

test('a subscription of tRPC streams, and is told when the client leaves', async () => {
  const { port } = await serve({ controllers: [mount('/trpc', trpc)] });
  const { socket, received } = openSocket(port, 'GET /trpc/departures HTTP/1.1\r\nHost: localhost\r\n\r\n');
  await until(() => received().includes('data: "Line 7"'));
  expect(received()).toMatch(/content-type: text\/event-stream/i);
  socket.destroy();
  await unsubscribed.opened;
});
