import { Expose, Transform } from 'class-transformer';
import { IsBoolean, IsIn, IsInt, IsOptional, IsString, IsUrl, Max, MinLength } from 'class-validator';
import { Controller, Get, Injectable, token } from 'tramline';
import { config } from 'tramline/config';
import * as v from 'valibot';
import { z } from 'zod';
import { boot, bootProblems, serve } from '../support/serve';

class Env {
  @IsInt() @Max(65535) PORT: number = 3000;
  @IsBoolean() DEBUG: boolean = false;
  @IsString() @MinLength(8) SECRET: string;
  @IsOptional() @IsUrl() @Expose({ name: 'HOME_PAGE' }) homePage?: string;
}

const SECRET = 'long enough';
const settings = async (env: Record<string, string | undefined>) =>
  (await boot({ plugins: [config(Env, { env, files: [] })] })).app.resolve(Env);

test('the class is injected, converted as in a query, with its defaults', async () => {
  @Controller()
  class Settings {
    constructor(private readonly env: Env) {}
    @Get() all() {
      return { port: this.env.PORT, debug: this.env.DEBUG, isInstance: this.env instanceof Env };
    }
  }
  const env = { SECRET, DEBUG: 'yes' };
  const { http } = await serve({ plugins: [config(Env, { env })], controllers: [Settings] });
  await http.get('/').expect({ port: 3000, debug: true, isInstance: true });
  expect(await settings({ SECRET, PORT: '80', DEBUG: '0', HOME_PAGE: 'https://example.com' })).toEqual({
    SECRET,
    PORT: 80,
    DEBUG: false,
    homePage: 'https://example.com',
  });
});

test('an empty variable counts as not set, where its rules refuse a blank', async () => {
  expect(await settings({ SECRET, PORT: '', DEBUG: ' ', HOME_PAGE: '' })).toEqual({ SECRET, PORT: 3000, DEBUG: false });
});

test('process.env is read at the boot, is not changed, and may hold anything else', async () => {
  const plugins = [config(Env)];
  process.env.SECRET = SECRET;
  try {
    const before = { ...process.env };
    const { app } = await boot({ plugins, validation: { unknown: 'reject' } });
    expect(app.resolve(Env).SECRET).toBe(SECRET);
    expect(app.resolve(Env)).not.toHaveProperty('PATH');
    expect({ ...process.env }).toEqual(before);
  } finally {
    delete process.env.SECRET;
  }
});

test('a list is split by a transform', async () => {
  class Cors {
    @Transform(({ value }) => value.split(',')) @IsString({ each: true }) ORIGINS: string[] = [];
  }
  const { app } = await boot({ plugins: [config(Cors, { env: { ORIGINS: 'a,b' } })] });
  expect(app.resolve(Cors).ORIGINS).toEqual(['a', 'b']);
});

test.each([
  ['zod', z.object({ PORT: z.coerce.number(), NAME: z.string().default('shop') })],
  ['valibot', v.object({ PORT: v.pipe(v.string(), v.transform(Number)), NAME: v.optional(v.string(), 'shop') })],
])('the output of a %s schema is injected by its token', async (_, schema) => {
  const Settings = token<{ PORT: number; NAME: string }>('Settings');
  const { app } = await boot({ plugins: [config(schema, { provide: Settings, env: { PORT: '8', OTHER: 'x' } })] });
  expect(app.resolve(Settings)).toEqual({ PORT: 8, NAME: 'shop' });
  expect(await bootProblems({ plugins: [config(schema, { provide: Settings, env: {} })] })).toMatchObject([
    { code: 'MISSING_VARIABLE', where: 'Settings.PORT' },
  ]);
});

test('all that is wrong is one list, across several classes, before anything else starts', async () => {
  class Mail {
    @IsIn(['smtp', 'log']) TRANSPORT: string;
    @IsUrl() SMTP_URL: string;
  }
  const started = jest.fn();
  @Injectable()
  class Database {
    onStart = started;
  }
  const env = {
    PORT: '70000',
    DEBUG: 'perhaps',
    Secret: SECRET,
    HOME_PAGE: 'not-a-url',
    TRANSPORT: 'pigeon',
    SMTP_URL: '',
  };
  const problems = await bootProblems({
    plugins: [config(Env, { env }), config(Mail, { env })],
    providers: [Database],
  });
  expect(problems.map(({ code, where, message }) => [code, where, message])).toEqual([
    ['BAD_VARIABLE', 'Env.PORT', 'PORT is not valid: PORT must not be greater than 65535.'],
    ['BAD_VARIABLE', 'Env.DEBUG', 'DEBUG is not valid: DEBUG must be a boolean value.'],
    ['MISSING_VARIABLE', 'Env.SECRET', 'SECRET is not set. Secret is set, but names must match exactly.'],
    ['BAD_VARIABLE', 'Env.HOME_PAGE', 'HOME_PAGE is not valid: homePage must be a URL address.'],
    ['BAD_VARIABLE', 'Mail.TRANSPORT', expect.stringContaining('one of the following values: smtp, log')],
    ['MISSING_VARIABLE', 'Mail.SMTP_URL', 'SMTP_URL is empty.'],
  ]);
  expect(started).not.toHaveBeenCalled();
});

test('an override replaces the settings, and no variable is needed', async () => {
  const overrides = [{ provide: Env, useValue: { PORT: 1 } }];
  const { app } = await boot({ plugins: [config(Env, { env: {} })], overrides });
  expect(app.resolve(Env)).toEqual({ PORT: 1 });
});

test('one plugin object serves two apps, each with the variables of its own boot', async () => {
  const env = { SECRET, PORT: '1' };
  const plugins = [config(Env, { env })];
  const first = await boot({ plugins });
  env.PORT = '2';
  const second = await boot({ plugins });
  expect([first, second].map(({ app }) => app.resolve(Env).PORT)).toEqual([1, 2]);
});

test('a mistake in the class stops the boot, as in any DTO', async () => {
  class NoRules {
    PORT = 3000;
  }
  expect(await bootProblems({ plugins: [config(NoRules, { env: {} })] })).toMatchObject([
    { message: expect.stringContaining('NoRules') },
  ]);
});

test.each<[string, unknown[]]>([
  ['neither a class nor', [undefined]],
  ['neither a class nor', [{ PORT: 1 }]],
  ['no token', [z.object({})]],
  ['no token', [Env, { provide: 'ENV' }]],
  ['no option envFilePath', [Env, { envFilePath: '.env' }]],
  ['files is not a list', [Env, { files: '.env' }]],
  ['env is not an object', [Env, { env: 'production' }]],
  ['options are not an object', [Env, '.env']],
])('a wrong argument is a problem: %s', async (words, args) => {
  expect(await bootProblems({ plugins: [(config as any)(...args)] })).toMatchObject([
    { code: 'BAD_CONFIG', message: expect.stringContaining(words) },
  ]);
});

test('listing the class in providers, which would leave the environment unread, is a warning', async () => {
  const plugins = [config(Env, { env: { SECRET }, files: [] })];
  const { logs } = await boot({ plugins, providers: [Env] });
  expect(logs).toMatchObject([{ level: 'warn', code: 'PLUGIN_PROVIDER_REPLACED' }]);
  expect(logs[0].message).toContain('config(Env)');
  expect((await boot({ plugins, providers: [{ provide: Env, useClass: Env }] })).logs).toEqual([]);
});
