import { Controller, Get, HttpServer, Inject, Injectable, Optional, route, token } from 'tramline';
import { boot, serve } from '../support/serve';

@Injectable()
class Clock {
  now() {
    return 'noon';
  }
}

@Injectable()
class Greeter {
  constructor(readonly clock: Clock) {}
}

@Controller()
class Hello {
  constructor(
    readonly greeter: Greeter,
    readonly clock: Clock,
  ) {}
  @Get() hello() {
    return this.greeter.clock.now();
  }
}

test('providers are found through constructors, once an app, and two apps share nothing', async () => {
  const [first, second] = [await serve({ controllers: [Hello] }), await serve({ controllers: [Hello] })];
  await first.http.get('/').expect('noon');
  expect(first.app.resolve(Hello).clock).toBe(first.app.resolve(Greeter).clock);
  expect(first.app.resolve(Clock)).not.toBe(second.app.resolve(Clock));
});

test('every way of providing works, with abstract classes and tokens', async () => {
  abstract class Mailer {}
  @Injectable()
  class Smtp extends Mailer {
    constructor(readonly clock: Clock) {
      super();
    }
  }
  const [Port, Url, Alias] = [token<number>('Port'), token<string>('Url'), token<Mailer>('Alias')];
  const { app } = await boot({
    providers: [
      {
        provide: Url,
        useFactory: async (port: number, clock: Clock) => `:${port}/${clock.now()}`,
        inject: [Port, Clock],
      },
      { provide: Port, useValue: 0 },
      { provide: Mailer, useClass: Smtp },
      { provide: Alias, useExisting: Mailer },
    ],
  });
  expect(app.resolve(Url)).toBe(':0/noon');
  expect(app.resolve(Mailer)).toBeInstanceOf(Smtp);
  expect(app.resolve(Alias)).toBe(app.resolve(Mailer));
});

test('a value that happens to be thenable is injected as it is', async () => {
  const Query = token<object>('Query');
  const thenable = { then: jest.fn() };
  @Injectable()
  class Reports {
    constructor(@Inject(Query) readonly query: object) {}
  }
  const { app } = await boot({ providers: [Reports, { provide: Query, useValue: thenable }] });
  expect(app.resolve(Reports).query).toBe(thenable);
  expect(thenable.then).not.toHaveBeenCalled();
});

test('@Inject and @Optional work on constructors and handlers', async () => {
  const [Name, Absent] = [token<string>('Name'), token<string>('Absent')];
  @Controller()
  class Mixed {
    constructor(
      @Inject(Name) private readonly name: string,
      @Optional() @Inject(Absent) private readonly absent = 'default',
    ) {}
    @Get() all(@Inject() clock: Clock, @Inject(Absent) @Optional() absent?: string) {
      return [this.name, this.absent, clock.now(), absent ?? 'none'];
    }
  }
  const { http } = await serve({ controllers: [Mixed], providers: [{ provide: Name, useValue: 'tram' }] });
  await http.get('/').expect(['tram', 'default', 'noon', 'none']);
});

test('overrides replace a discovered class, a listed provider and an app-level step; the originals are never made', async () => {
  const Database = token<string>('Database');
  const connect = jest.fn();
  class SignedIn {
    canActivate() {
      return false;
    }
  }
  const { http, app } = await serve({
    controllers: [Hello],
    guards: [SignedIn],
    providers: [{ provide: Database, useFactory: connect }],
    overrides: [
      { provide: Clock, useValue: { now: () => 'midnight' } },
      { provide: Database, useValue: 'in memory' },
      { provide: SignedIn, useValue: { canActivate: () => true } },
    ],
  });
  await http.get('/').expect('midnight');
  expect([app.resolve(Database), connect.mock.calls]).toEqual(['in memory', []]);
});

test('HttpServer is the token of app.server', async () => {
  @Injectable()
  class Sockets {
    constructor(readonly server: HttpServer) {}
  }
  const { app } = await boot({ providers: [Sockets] });
  expect(app.resolve(Sockets).server).toBe(app.server);
});

test('resolve() makes a class that nothing injects, and says why when it cannot', async () => {
  @Injectable()
  class Slow {
    async onStart() {}
  }
  @Injectable({ scope: 'request' })
  class Basket {}
  const { app, http } = await serve({
    controllers: [route('GET', '/', (ctx) => ctx.resolve(Greeter) === app.resolve(Greeter))],
  });
  await http.get('/').expect('true');
  expect(() => app.resolve(token('Absent'))).toThrow(/Nothing provides Absent/);
  expect(() => app.resolve(Slow)).toThrow(/Slow starts asynchronously.*List it in providers/);
  expect(() => app.resolve(Basket)).toThrow(/ctx\.resolve/);
});

test('a service and its own dependency may both be overridden', async () => {
  const overrides = [Greeter, Clock].map((provide) => ({ provide, useValue: 'fake' }));
  expect((await boot({ providers: [Greeter], overrides })).app.resolve(Greeter)).toBe('fake');
});
