const assert = require('node:assert');
const { execFile } = require('node:child_process');
const { join } = require('node:path');
const { promisify } = require('node:util');
const { start, startChecked } = require('./servers');

const WARM_UP_SECONDS = 6;

/** Loads a server from the second core, and gives its requests per CPU-second. */
async function load(server, { path, method = 'GET', headers = {}, body = '', status }, seconds) {
  const headerArgs = Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
  const args = [
    '-c',
    '1',
    'wrk',
    '-t1',
    '-c50',
    `-d${seconds}s`,
    '--timeout',
    '10s',
    '-s',
    join(__dirname, 'request.lua'),
    ...headerArgs,
    server.url + path,
  ];
  const before = await server.usage();
  const { stdout } = await promisify(execFile)('taskset', args, {
    env: { ...process.env, METHOD: method, BODY: body },
  });
  const cpuSeconds = (await server.usage()).cpuSeconds - before.cpuSeconds;
  const { requests, refused, broken } = JSON.parse(stdout.trim().split('\n').at(-1));
  assert.deepEqual(
    { refused, broken },
    { refused: status < 400 ? 0 : requests, broken: 0 },
    `Wrong answers on ${path}`,
  );
  return requests / cpuSeconds;
}

function spread(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return { median: (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2, low: sorted[0], high: sorted.at(-1) };
}

/**
 * The first's requests per CPU-second as a multiple of the second's. Both run at once on one core, so whatever slows
 * the machine slows both. Each round has new processes, because how V8 happens to optimize one differs by a few percent.
 */
async function ratio(sides, { rounds, seconds }) {
  const ratios = [];
  for (let round = 0; round < rounds; round++) {
    const servers = await Promise.all(sides.map(([server, workload]) => startChecked(server, workload)));
    const loadBoth = (duration) => Promise.all(servers.map((server, index) => load(server, sides[index][1], duration)));
    await loadBoth(WARM_UP_SECONDS);
    const [first, second] = await loadBoth(seconds);
    ratios.push(first / second);
    await Promise.all(servers.map(({ stop }) => stop()));
  }
  return spread(ratios);
}

/** The medians of the time from the start of the process to listening, and of the resident memory then. */
async function boots(servers) {
  const runs = servers.map(() => []);
  for (let round = 0; round < 15; round++) {
    for (const [index, server] of servers.entries()) {
      const running = await start(server, {});
      runs[index].push({ bootMs: running.bootMs, rss: (await running.usage()).rss });
      await running.stop();
    }
  }
  return runs.map((each) => ({
    bootMs: spread(each.map(({ bootMs }) => bootMs)).median,
    rss: spread(each.map(({ rss }) => rss)).median,
  }));
}

module.exports = { ratio, boots };
