import { Controller, Get, Timeout } from 'tramline';
import { Cron, Every, schedule } from 'tramline/schedule';
import { boot, bootProblems } from '../support/serve';

const HERE = expect.stringMatching(/boot-problems\.test\.ts:\d+/);

class Job {
  @Every(60_000) run() {}
}

test.each<[string, string, () => MethodDecorator]>([
  ['BAD_CRON', "'* * *'", () => Cron('* * *')],
  ['BAD_CRON', '61', () => Cron('61 * * * *')],
  ['BAD_CRON', "''", () => Cron('')],
  ['BAD_CRON', 'undefined', () => Cron(undefined as never)],
  ['BAD_CRON', 'never comes', () => Cron('0 0 30 2 *')],
  ['BAD_CRON', 'not a cron expression', () => Cron('2099-01-01T00:00:00')],
  ['BAD_CRON', '2099', () => Cron('0 0 0 1 1 * 2099')],
  ['BAD_CRON', '@reboot', () => Cron('@reboot')],
  ['BAD_CRON', 'no option timezone', () => Cron('@daily', { timezone: 'UTC' } as never)],
  ['BAD_CRON', 'not the options', () => Cron('@daily', 'UTC' as never)],
  ['BAD_TIME_ZONE', 'Europe/Olso', () => Cron('@daily', { timeZone: 'Europe/Olso' })],
  ['BAD_TIME_ZONE', "''", () => Cron('@daily', { timeZone: '' })],
  ['BAD_INTERVAL', 'not 0', () => Every(0)],
  ['BAD_INTERVAL', 'NaN', () => Every(NaN)],
  ['BAD_INTERVAL', '0.5', () => Every(0.5)],
  ['BAD_INTERVAL', "'5s'", () => Every('5s' as never)],
])('%s names %s, at the decorator', async (code, words, Timing) => {
  class Digest {
    @Timing() send() {}
  }
  expect(await bootProblems({ plugins: [schedule()], providers: [Digest] })).toMatchObject([
    { code, where: 'Digest.send', position: HERE, message: expect.stringContaining(words) },
  ]);
});

test('a job that is no instance method is a problem', async () => {
  @(Every(1) as ClassDecorator)
  class Misplaced {
    @Cron('@daily') static run() {}
  }
  const problems = await bootProblems({ plugins: [schedule()], providers: [Misplaced] });
  expect(problems.map(({ code }) => code)).toEqual(['MISPLACED_MARKER', 'JOB_ON_CLASS']);
});

test('two jobs of one name are a problem only where they would claim the same ticks', async () => {
  const namesake = () => {
    class Job {
      @Every(60_000) run() {}
    }
    return Job;
  };
  class Claims {
    claim = () => true;
  }
  const providers = [Job, namesake()];
  await boot({ plugins: [schedule()], providers });
  expect(await bootProblems({ plugins: [schedule({ claim: Claims })], providers })).toMatchObject([
    { code: 'DUPLICATE_JOB', position: HERE },
  ]);
});

test.each<[string, unknown]>([
  ['no option claims', { claims: Job }],
  ['not a class', { claim: () => true }],
  ['not a class', { claim: { claim: () => true } }],
  ['no claim() method', { claim: class Empty {} }],
  ['not an object', Job],
])('a wrong option is a problem: %s', async (words, options) => {
  expect(await bootProblems({ plugins: [schedule(options as never)], providers: [Job] })).toMatchObject([
    { code: 'BAD_SCHEDULE', message: expect.stringContaining(words) },
  ]);
});

test('what would silently never run, or run everywhere, gets a warning', async () => {
  @Controller()
  class Reports {
    @Get() list() {}
    @Cron('@daily') refresh() {}
  }
  const warningsOf = async (options: object) => (await boot(options)).logs.map(({ code }) => code);
  expect(await warningsOf({ plugins: [schedule()] })).toEqual(['NO_JOBS']);
  expect(await warningsOf({ providers: [Job] })).toEqual(['PLUGIN_NOT_LISTED']);
  expect(await warningsOf({ controllers: [Reports] })).toEqual(['PLUGIN_NOT_LISTED']);
  expect(await warningsOf({ plugins: [schedule()], controllers: [Reports] })).toEqual([]);
  expect(await warningsOf({ plugins: [schedule({ claim: undefined })], providers: [Job] })).toEqual([
    'UNDEFINED_OPTION',
  ]);
});

test('@Timeout, which is for routes, is warned of on a job', async () => {
  class Slow {
    @Every(60_000) @Timeout(10) run() {}
  }
  expect((await boot({ plugins: [schedule()], providers: [Slow] })).logs).toMatchObject([{ code: 'NOT_SERVED' }]);
});
