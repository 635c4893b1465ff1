import { Cron } from 'tramline/schedule';
import { bootJobs, pass, setClock } from './clock';

const HOUR = 3_600_000;

/** The UTC times, as `day hour:minute`, at which a job runs in so many hours. */
async function runsOf(expression: string, timeZone: string, from: string, hours: number) {
  const runs: string[] = [];
  class Job {
    @Cron(expression, { timeZone }) run() {
      runs.push(new Date().toISOString().slice(8, 16).replace('T', ' '));
    }
  }
  setClock(from);
  await bootJobs([Job]);
  await pass(hours * HOUR);
  return runs;
}

// Berlin goes from 02:00 to 03:00 on 28 March 2027, and from 03:00 to 02:00 on 31 October, both at 01:00 UTC.
describe('when the clocks go forward', () => {
  test.each([
    ['0 9 * * *', '2027-03-27T00:00Z', 48, ['27 08:00', '28 07:00']],
    ['30 2 * * *', '2027-03-27T00:00Z', 50, ['27 01:30', '28 01:00', '29 00:30']],
    ['30 2,14 * * *', '2027-03-28T00:00Z', 14, ['28 01:00', '28 12:30']],
    ['0 2,3 * * *', '2027-03-28T00:00Z', 4, ['28 01:00']],
    ['*/30 * * * *', '2027-03-28T00:10Z', 2, ['28 00:30', '28 01:00', '28 01:30', '28 02:00']],
  ])('%s', async (expression, from, hours, runs) => {
    expect(await runsOf(expression, 'Europe/Berlin', from, hours)).toEqual(runs);
  });
});

describe('when the clocks go back', () => {
  test.each([
    ['0 9 * * *', '2027-10-30T00:00Z', 48, ['30 07:00', '31 08:00']],
    ['30 2 * * *', '2027-10-30T00:00Z', 50, ['30 00:30', '31 00:30', '01 01:30']],
    ['30 2,14 * * *', '2027-10-31T00:00Z', 14, ['31 00:30', '31 13:30']],
    ['*/30 * * * *', '2027-10-31T00:10Z', 2, ['31 00:30', '31 01:00', '31 01:30', '31 02:00']],
  ])('%s', async (expression, from, hours, runs) => {
    expect(await runsOf(expression, 'Europe/Berlin', from, hours)).toEqual(runs);
  });

  test('an instance that starts between the two 02:30s does not run the second', async () => {
    expect(await runsOf('30 2 * * *', 'Europe/Berlin', '2027-10-31T01:10Z', 25)).toEqual(['01 01:30']);
  });
});

test.each([
  ['New York in spring', '30 2 * * *', 'America/New_York', '2027-03-14T00:00Z', ['14 07:00', '15 06:30']],
  ['New York in autumn', '30 1 * * *', 'America/New_York', '2027-11-07T00:00Z', ['07 05:30', '08 06:30']],
  ['Santiago, which skips midnight', '@daily', 'America/Santiago', '2027-09-05T00:00Z', ['05 04:00', '06 03:00']],
  [
    'Lord Howe, which moves half an hour',
    '15 2 * * *',
    'Australia/Lord_Howe',
    '2027-10-02T12:00Z',
    ['02 15:30', '03 15:15'],
  ],
])('a daily job runs once a day in %s', async (_, expression, timeZone, from, runs) => {
  expect(await runsOf(expression, timeZone, from, 36)).toEqual(runs);
});

test('a sixth field is the seconds, and a step may start at a number', async () => {
  expect(await runsOf('0 10/20 * * * MON-FRI', 'UTC', '2027-01-04T00:00Z', 1)).toEqual([
    '04 00:10',
    '04 00:30',
    '04 00:50',
  ]);
});

test('a tick that is further off than a timer can wait comes at its time', async () => {
  const runs = await runsOf('0 0 1 1 *', 'UTC', '2027-02-01T00:00Z', 1);
  expect(runs).toEqual([]);
  jest.setSystemTime(new Date('2027-12-31T23:58Z'));
  await pass(5 * 60_000);
  expect(runs).toEqual(['01 00:00']);
});
