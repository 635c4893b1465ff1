import { Controller, Get, Injectable, RequestContext, route } from 'tramline';
import { Cron, Every, schedule } from 'tramline/schedule';
import { gate, serve, until } from '../support/serve';
import { bootJobs, pass, setClock } from './clock';

const START = '2027-01-01T00:00:00Z';

test('a job never overlaps itself, and says once that it skips ticks', async () => {
  const [started, slow] = [jest.fn(), gate()];
  class Job {
    @Every(1000) @Cron('* * * * * *') async run() {
      started(new Date().getSeconds());
      await slow.opened;
    }
  }
  setClock(START);
  const { logs } = await bootJobs([Job]);
  await pass(4000, 500);
  slow.open();
  await pass(2000, 500);
  expect(started.mock.calls.flat()).toEqual([1, 5, 6]);
  expect(logs).toMatchObject([{ level: 'warn', job: 'Job.run', dueAt: '2027-01-01T00:00:02.000Z' }]);
});

test('an error is logged, and the next run comes', async () => {
  class Jobs {
    @Every(1000) throws() {
      throw new Error('thrown');
    }
    @Every(2000) async rejects() {
      throw new Error('rejected');
    }
  }
  setClock(START);
  const { logs } = await bootJobs([Jobs]);
  await pass(4000, 1000);
  const count = (job: string, message: string) =>
    logs.filter((line) => line.level === 'error' && line.job === job && line.err.message === message).length;
  expect([count('Jobs.throws', 'thrown'), count('Jobs.rejects', 'rejected'), logs.length]).toEqual([4, 2, 6]);
});

test('each run has a request scope of its own, and inherited jobs run too', async () => {
  const events: string[] = [];
  @Injectable({ scope: 'request' })
  class Work {
    onStart = () => events.push('begin');
    onStop = () => events.push('end');
  }
  abstract class Base {
    @Every(1000) run(...args: unknown[]) {
      events.push(`run with ${args.length}`);
    }
  }
  @Injectable({ scope: 'request' })
  class Job extends Base {
    constructor(readonly work: Work) {
      super();
    }
  }
  setClock(START);
  await bootJobs([Job]);
  await pass(2000, 1000);
  expect(events).toEqual(['begin', 'run with 0', 'end', 'begin', 'run with 0', 'end']);
});

test('the ticks that pass while the process is held up give one run, and a clock that is set back repeats none', async () => {
  const ran = jest.fn();
  class Job {
    @Every(1000) run() {
      ran();
    }
  }
  setClock(START);
  await bootJobs([Job]);
  jest.setSystemTime(new Date('2027-01-01T01:00:00Z'));
  await pass(1500, 500);
  expect(ran).toHaveBeenCalledTimes(1);
  jest.setSystemTime(new Date('2027-01-01T00:59:50Z'));
  await pass(11_500, 500);
  expect(ran).toHaveBeenCalledTimes(1);
  await pass(60_000, 1000);
  expect(ran.mock.calls.length).toBeGreaterThan(50);
});

test('close() waits for the run under way, stops its providers after it, and begins no other', async () => {
  const [events, slow] = [[] as string[], gate()];
  class Job {
    @Every(5) async run() {
      events.push('begun');
      await slow.opened;
      events.push('finished');
    }
    onStop = () => events.push('stopped');
  }
  const { app } = await bootJobs([Job], { shutdown: { drainMs: 20_000 } });
  await until(() => events.length > 0);
  const closed = app.close().then(() => events.push('closed'));
  setTimeout(slow.open, 50);
  await closed;
  await new Promise((resolve) => setTimeout(resolve, 20));
  expect(events).toEqual(['begun', 'finished', 'stopped', 'closed']);
});

test('a run that outlasts drainMs is cut off, and named', async () => {
  const begun = gate();
  class Job {
    @Every(5) run() {
      begun.open();
      return new Promise(() => {});
    }
  }
  const { app, logs } = await bootJobs([Job], { shutdown: { drainMs: 20 } });
  await begun.opened;
  await app.close();
  expect(logs.at(-1)!.message).toContain('Job.run did not finish in time');
});

test('no timer is left after close(), or after a boot that fails', async () => {
  class Job {
    @Every(1000) run() {}
  }
  class Broken {
    onStart() {
      throw new Error('No database.');
    }
  }
  setClock(START);
  await expect(bootJobs([Job, Broken])).rejects.toThrow('No database.');
  await (await bootJobs([Job])).app.close();
  expect(jest.getTimerCount()).toBe(0);
});

test('an update starts and stops the jobs of its controllers, outside the request that asked for it', async () => {
  const runs: unknown[] = [];
  @Controller()
  class Reports {
    constructor(private readonly requests: RequestContext) {}
    @Get() list() {}
    @Every(5) refresh() {
      runs.push(this.requests.current());
    }
  }
  const add = route('POST', '/add', () => app.update({ controllers: [Reports] }));
  const { app, http } = await serve({ plugins: [schedule()], controllers: [add] });
  await http.post('/add').expect(204);
  await until(() => runs.length >= 2);
  expect(runs[1]).toBeUndefined();

  await app.update({ controllers: [] });
  await new Promise(setImmediate);
  runs.length = 0;
  await new Promise((resolve) => setTimeout(resolve, 30));
  expect(runs).toEqual([]);
});
