import { Context, Controller, Get, Inject, Injectable, route, token, UseGuards } from 'tramline';
import { boot, gate, openSocket, serve, until } from '../support/serve';

test('a transient provider is made for each place that injects it', async () => {
  @Injectable({ scope: 'transient' })
  class Counter {}
  @Injectable()
  class Pair {
    constructor(
      readonly first: Counter,
      readonly second: Counter,
    ) {}
  }
  const { first, second } = (await boot({ providers: [Pair] })).app.resolve(Pair);
  expect(first).not.toBe(second);
});

test('a request-scoped provider is shared within a request, and makes controllers and steps per request', async () => {
  let [baskets, singletons] = [0, 0];
  @Injectable()
  class Prices {
    readonly serial = ++singletons;
  }
  @Injectable({ scope: 'request' })
  class Basket {
    readonly serial = ++baskets;
    readonly items: string[] = [];
    constructor(readonly prices: Prices) {}
  }
  @Injectable()
  class Filling {
    constructor(private readonly basket: Basket) {}
    canActivate(ctx) {
      return this.basket.items.push(ctx.query.item) > 0 && ctx.resolve(Basket) === this.basket;
    }
  }
  @Controller()
  @UseGuards(Filling)
  class Shop {
    constructor(private readonly basket: Basket) {}
    @Get() show(@Inject() again: Basket) {
      return [this.basket.serial, again.items];
    }
  }
  const { http } = await serve({ controllers: [Shop], providers: [Filling] });
  expect([baskets, singletons]).toEqual([0, 1]);
  await http.get('/?item=a').expect([1, ['a']]);
  await http.get('/?item=b').expect([2, ['b']]);
  expect(singletons).toBe(1);
});

function transactions() {
  const events: string[] = [];
  const Connection = token<{ id: number }>('Connection');
  let opened = 0;
  const connection = {
    provide: Connection,
    scope: 'request' as const,
    useFactory: async () => ({ id: ++opened, onStop: () => events.push('release') }),
  };
  @Injectable({ scope: 'request' })
  class Transaction {
    constructor(@Inject(Connection) readonly connection: { id: number }) {}
    async onStart() {
      events.push('begin');
    }
    async onStop() {
      events.push('end');
    }
  }
  return { events, Transaction, providers: [connection] };
}

test('async request-scoped providers start before the handler and stop in reverse after the finalizers', async () => {
  const { events, Transaction, providers } = transactions();
  @Controller()
  class Orders {
    constructor(@Inject(Transaction) private readonly transaction: any) {}
    @Get() list() {
      events.push('handler');
      return this.transaction.connection.id;
    }
  }
  const finalizers = [() => new Promise((resolve) => setTimeout(() => resolve(events.push('finalizer')), 10))];
  await (await serve({ controllers: [Orders], providers, finalizers })).http.get('/').expect('1');
  await until(() => events.includes('release'));
  expect(events).toEqual(['begin', 'handler', 'finalizer', 'end', 'release']);
});

test('when the client leaves, they wait for the handler to settle', async () => {
  const { events, Transaction, providers } = transactions();
  const [working, left] = [gate(), gate()];
  const slow = route('GET', '/', async (ctx) => {
    await ctx.resolve(Transaction);
    await working.opened;
    events.push('handler');
  });
  const { port, http } = await serve({ controllers: [slow], providers, finalizers: [() => left.open()] });
  const { socket } = openSocket(port, 'GET / HTTP/1.1\r\nHost: a\r\n\r\n');
  await until(() => events.includes('begin'));
  socket.destroy();
  await left.opened;
  await http.get('/elsewhere');
  expect(events).toEqual(['begin']);
  working.open();
  await until(() => events.includes('release'));
  expect(events).toEqual(['begin', 'handler', 'end', 'release']);
});

test('the wait for a handler that never settles is bounded', async () => {
  const { events, Transaction, providers } = transactions();
  const stuck = route('GET', '/', async (ctx) => {
    await ctx.resolve(Transaction);
    ctx.res.end('early');
    await new Promise(() => {});
  });
  await (await serve({ controllers: [stuck], providers })).http.get('/').expect(200);
  await until(() => events.includes('release'), 20_000);
  expect(events).toEqual(['begin', 'end', 'release']);
});

test('one that fails to start is a 500, and those before it are stopped', async () => {
  const { events, Transaction, providers } = transactions();
  @Injectable({ scope: 'request' })
  class Broken {
    constructor(@Inject(Transaction) _transaction: unknown) {
      throw new Error('no');
    }
  }
  @Controller()
  class Orders {
    constructor(readonly broken: Broken) {}
    @Get() list() {}
  }
  await (await serve({ controllers: [Orders], providers })).http.get('/').expect(500);
  await until(() => events.includes('release'));
  expect(events).toEqual(['begin', 'end', 'release']);
});

test('what is provided for a request-scoped class is request-scoped too, unless it says otherwise', async () => {
  @Injectable({ scope: 'request' })
  class Basket {
    count = 0;
  }
  const { http } = await serve({
    providers: [{ provide: Basket, useFactory: () => new Basket() }],
    controllers: [route('GET', '/', (ctx) => ++ctx.resolve(Basket).count)],
  });
  await http.get('/').expect('1');
  await http.get('/').expect('1');
});

test('a request-scoped factory that hands on a singleton neither starts nor stops it', async () => {
  const events: string[] = [];
  @Injectable()
  class Pool {
    onStart = () => events.push('start');
    onStop = () => events.push('stop');
  }
  @Injectable()
  class Pools {
    constructor(readonly main: Pool) {}
  }
  const Chosen = token<Pool>('Chosen');
  const providers = [
    { provide: Chosen, scope: 'request' as const, useFactory: (pools: Pools) => pools.main, inject: [Pools] },
  ];
  const { app, http } = await serve({ providers, controllers: [route('GET', '/', (ctx) => void ctx.resolve(Chosen))] });
  await http.get('/').expect(204);
  await app.close();
  expect(events).toEqual(['start', 'stop']);
});

test('a request-scoped provider can inject the Context itself', async () => {
  @Injectable({ scope: 'request' })
  class Caller {
    constructor(readonly ctx: Context) {}
  }
  const { http } = await serve({
    providers: [Caller],
    controllers: [route('GET', '/', (ctx) => ctx.resolve(Caller).ctx === ctx)],
  });
  await http.get('/').expect('true');
});
