import { group, Inject, Injectable, Optional, plugin, route, token } from 'tramline';
import { boot, bootProblems, serve } from '../support/serve';

const List = token<any[]>('List');
const member = (useValue: unknown) => ({ provide: List, useValue, multi: true });

describe('a token with multi', () => {
  @Injectable()
  class Shared {}
  @Injectable({ scope: 'request' })
  class PerRequest {}
  @Injectable()
  class Reader {
    constructor(@Inject(List) readonly list: any[]) {}
  }

  test('gives the values of plugins, the app and a group, in order', async () => {
    const list = route('GET', '/', (ctx) =>
      ctx.resolve(List).map((each) => (each === ctx.resolve(Shared) ? 'existing' : each)),
    );
    const { http } = await serve({
      plugins: [plugin({ name: 'a', providers: [member('a')] }), plugin({ name: 'b', providers: [member('b')] })],
      providers: [
        { provide: List, useFactory: async () => 'made', multi: true },
        { provide: List, useExisting: Shared, multi: true },
      ],
      controllers: [list, group({ path: '/in', providers: [member('group')], controllers: [list] })],
    });
    await http.get('/').expect(['a', 'b', 'made', 'existing']);
    await http.get('/in').expect(['a', 'b', 'made', 'existing', 'group']);
  });

  test('starts and stops its members, and lives on through an update', async () => {
    const log: string[] = [];
    class Check {
      onStart = () => log.push('start');
      onStop = () => log.push('stop');
    }
    const { app } = await boot({ providers: [Reader, { provide: List, useClass: Check, multi: true }] });
    const reader = app.resolve(Reader);
    await app.update({ controllers: [] });
    expect(app.resolve(Reader)).toBe(reader);
    await app.close();
    expect(log).toEqual(['start', 'stop']);
  });

  test('is replaced as a whole by an override', async () => {
    const { app } = await boot({ providers: [Reader, member(1), member(2)], overrides: [member(3)] });
    expect(app.resolve(Reader).list).toEqual([3]);
  });

  test.each<[string, any]>([
    ['MIXED_MULTI', { providers: [member(1), { provide: List, useValue: [] }] }],
    [
      'MIXED_MULTI',
      { plugins: [plugin({ name: 'a', providers: [{ provide: List, useValue: [] }] })], providers: [member(1)] },
    ],
    ['BAD_PROVIDER', { providers: [{ provide: List, useValue: 1, multi: 'yes' }] }],
    ['SCOPE_MISMATCH', { providers: [Reader, { provide: List, useClass: PerRequest, multi: true }] }],
    ['DEPENDENCY_CYCLE', { providers: [{ provide: List, useClass: Reader, multi: true }] }],
  ])('%s', async (code, options) => {
    expect(await bootProblems(options)).toMatchObject([{ code }]);
  });
});

describe('a property', () => {
  const Url = token<string>('Url');
  @Injectable()
  class Mailer {}

  test('is set before onStart, is inherited, and keeps its default if it is optional and not provided', async () => {
    abstract class Base {
      @Inject() mailer!: Mailer;
    }
    @Injectable()
    class Signup extends Base {
      @Inject(Url) url!: string;
      @Optional() @Inject(List) list = ['default'];
      seen: unknown;
      constructor(readonly first: Mailer) {
        super();
      }
      onStart() {
        this.seen = [this.mailer === this.first, this.url, this.list];
      }
    }
    const { app } = await boot({ providers: [Signup, { provide: Url, useValue: 'smtp://' }] });
    expect(app.resolve(Signup).seen).toEqual([true, 'smtp://', ['default']]);
  });

  test('has the boot problems of a parameter', async () => {
    @Injectable({ scope: 'request' })
    class Basket {}
    class Missing {
      @Inject(Url) url!: string;
      @Inject() erased!: { a: 1 };
    }
    class Keeps {
      @Inject() basket!: Basket;
    }
    expect(await bootProblems({ providers: [Missing, Keeps] })).toMatchObject([
      { code: 'NO_PROVIDER', where: 'Missing.url' },
      { code: 'ERASED_DEPENDENCY', where: 'Missing.erased' },
      { code: 'SCOPE_MISMATCH', where: 'Keeps.basket' },
    ]);
  });
});
