import { Injectable } from 'tramline';
import { Cron, Every, schedule, type JobClaim } from 'tramline/schedule';
import { boot, gate, until } from '../support/serve';
import { pass, setClock } from './clock';

test('instances that start at different times claim the same ticks, and each runs once', async () => {
  const [asked, runs] = [[] as string[], [] as string[]];
  @Injectable()
  class Claims implements JobClaim {
    async claim(job: string, dueAt: Date) {
      const key = `${job} ${dueAt.toISOString().slice(17)}`;
      return asked.push(key) === asked.indexOf(key) + 1;
    }
  }
  class Jobs {
    @Every(4000) poll() {
      runs.push('poll');
    }
    @Cron('*/5 * * * * *') digest() {
      runs.push('digest');
    }
  }
  const app = { plugins: [schedule({ claim: Claims })], providers: [Jobs] };
  setClock('2027-01-01T00:00:00.300Z');
  await boot(app);
  await pass(1234);
  await boot(app);
  await pass(9000, 70);
  const ticks = ['Jobs.poll 04.000Z', 'Jobs.digest 05.000Z', 'Jobs.poll 08.000Z', 'Jobs.digest 10.000Z'];
  expect(asked).toEqual(ticks.flatMap((tick) => [tick, tick]));
  expect(runs).toEqual(['poll', 'digest', 'poll', 'digest']);
});

test('only true runs a tick, and a claim that fails or gives something else is logged', async () => {
  const ran = jest.fn();
  const verdicts = [() => false, () => Promise.reject(new Error('No database.')), () => 'OK', () => true];
  class Claims {
    claim = (): any => verdicts.shift()!();
  }
  class Job {
    @Every(1000) run() {
      ran(new Date().getSeconds());
    }
  }
  setClock('2027-01-01T00:00:00Z');
  const { logs } = await boot({ plugins: [schedule({ claim: Claims })], providers: [Job] });
  await pass(4000, 1000);
  expect(ran.mock.calls).toEqual([[4]]);
  expect(logs).toMatchObject([
    { level: 'error', job: 'Job.run', err: { message: 'No database.' } },
    { level: 'error', err: { message: 'claim() must give true or false, and it gave string.' } },
  ]);
});

test('a tick that is won while the app closes still runs', async () => {
  const [events, verdict] = [[] as string[], gate<boolean>()];
  @Injectable()
  class Claims implements JobClaim {
    claim() {
      events.push('asked');
      return verdict.opened;
    }
  }
  class Job {
    @Every(5) run() {
      events.push('ran');
    }
  }
  const { app } = await boot({ plugins: [schedule({ claim: Claims })], providers: [Job] });
  await until(() => events.length > 0);
  setTimeout(() => verdict.open(true), 30);
  await app.close();
  expect(events).toEqual(['asked', 'ran']);
});

test('a claim that never returns is named in the log, and does not keep the app from closing', async () => {
  const claim = jest.fn(() => new Promise<boolean>(() => {}));
  class Claims {
    claim = claim;
  }
  class Job {
    @Every(5) run() {}
  }
  const { app, logs } = await boot({ plugins: [schedule({ claim: Claims })], providers: [Job] });
  await until(() => logs.length > 0);
  await app.close();
  expect(claim).toHaveBeenCalledTimes(1);
  expect(logs).toMatchObject([
    { job: 'Job.run', message: expect.stringContaining("The job's claim() is still under way") },
    { job: 'Job.run', message: 'The app is closing, and claim() has not returned.' },
  ]);
});
