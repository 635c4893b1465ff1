// WebSockets beside bare ws and a NestJS gateway, on loopback. The server has the first core, and the client the second.
//
//   npm run build && taskset -c 1 node bench/websockets.js [--seconds 2] [--rounds 5] [--only echo|publish|idle]
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { existsSync, mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { parseArgs } = require('node:util');
const { start } = require('./harness/servers');
const { connect, connectMany, encode, nextFrame } = require('./websockets/client');

const { values: options } = parseArgs({
  options: {
    seconds: { type: 'string', default: '2' },
    rounds: { type: 'string', default: '5' },
    only: { type: 'string' },
  },
});

const SERVERS = {
  tramline: { title: 'Tramline', script: 'websockets/dist/tramline.js' },
  keeping: {
    title: 'Tramline, keeping each request',
    script: 'websockets/dist/tramline.js',
    env: { KEEP_REQUEST: '1' },
  },
  bare: { title: 'bare ws', script: 'websockets/dist/bare.js' },
  nest: { title: 'NestJS', script: 'websockets/dist/nest.js' },
};
const WARM_UP = { tramline: 60_000, bare: 60_000, nest: 20_000 };
const SAID = { text: 'The next tram leaves in four minutes.', count: 4 };

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const whole = (value) => Math.round(value).toLocaleString('en');

/** Installs the peers, installs Tramline from its tarball as a user would, and compiles the servers. */
function prepare() {
  const [root, folder] = [join(__dirname, '..'), join(__dirname, 'websockets')];
  const quiet = ['--no-audit', '--no-fund', '--ignore-scripts', '--loglevel=error'];
  const npm = (cwd, ...args) => execFileSync('npm', [...args, ...quiet], { cwd, encoding: 'utf8' });
  if (!existsSync(join(folder, 'node_modules'))) npm(folder, 'ci');
  const scratch = mkdtempSync(join(tmpdir(), 'tramline-bench-'));
  const tarball = npm(root, 'pack', '--pack-destination', scratch).trim().split('\n').at(-1);
  npm(folder, 'install', '--no-save', '--prefer-offline', join(scratch, tarball));
  rmSync(scratch, { recursive: true });
  execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', folder], { stdio: 'inherit' });
}

async function withServer(name, work) {
  const server = await start({ ...SERVERS[name], flags: ['--expose-gc'] }, {});
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}

function verdict(title, ratio, holds) {
  console.log(`  ${title}: ${ratio.toFixed(2)}${holds ? '' : '  MISSED'}`);
  if (!holds) process.exitCode = 1;
}

/** Makes sure that the server does the work, and gives the size of its reply. */
async function checkEcho(name, port) {
  const replyTo = async (data) => {
    const socket = await connect(port);
    socket.write(encode({ event: 'echo', data, id: 1 }));
    return nextFrame(socket).finally(() => socket.destroy());
  };
  if (name !== 'bare') assert.match((await replyTo({ ...SAID, count: -1 })).frame.event, /^(error|exception)$/);
  const { frame, size } = await replyTo(SAID);
  assert.deepEqual(frame.data, SAID);
  return size;
}

/** 50 connections, each of which keeps `inFlight` messages under way. */
async function echoRate(name, server, inFlight) {
  const size = await checkEcho(name, server.port);
  const frame = encode({ event: 'echo', data: SAID, id: 1 });
  const frames = Buffer.concat(Array(inFlight).fill(frame));
  let replies = 0;
  for (const socket of await connectMany(server.port, 50)) {
    let bytes = 0;
    socket.on('data', ({ length }) => {
      const count = Math.floor((bytes += length) / size);
      [bytes, replies] = [bytes % size, replies + count];
      if (count > 0) socket.write(frames.subarray(0, count * frame.length));
    });
    socket.write(frames);
  }
  // Counted and not timed, so that each server's code is compiled by the end of it, however slow the machine.
  while (replies < WARM_UP[name]) await sleep(20);
  const sample = async () => ({ ...(await server.usage()), replies, at: performance.now() / 1000 });
  const before = await sample();
  await sleep(options.seconds * 1000);
  const after = await sample();
  const count = after.replies - before.replies;
  return {
    rate: count / (after.at - before.at),
    cpuMicroseconds: ((after.cpuSeconds - before.cpuSeconds) * 1e6) / count,
  };
}

const scenarios = {
  async echo() {
    for (const inFlight of [1, 16]) {
      const runs = { tramline: [], bare: [], nest: [] };
      for (let round = 0; round < options.rounds; round++) {
        for (const name in runs) runs[name].push(await withServer(name, (server) => echoRate(name, server, inFlight)));
      }
      const of = (name, figure = 'rate') => median(runs[name].map((run) => run[figure]));
      console.log(`A validated echo, with ${inFlight} under way on each of 50 connections`);
      for (const name in runs) {
        const cpu = of(name, 'cpuMicroseconds').toFixed(1);
        console.log(
          `  ${SERVERS[name].title.padEnd(10)}${whole(of(name)).padStart(9)} a second, ${cpu} µs of CPU each`,
        );
      }
      verdict('Against bare ws (at least 0.8)', of('tramline') / of('bare'), of('tramline') >= 0.8 * of('bare'));
      verdict('Against NestJS (at least 2)', of('tramline') / of('nest'), of('tramline') >= 2 * of('nest'));
    }
  },

  async publish() {
    console.log('One publish, until 5,000 sockets have it');
    for (const name of ['tramline', 'bare']) {
      await withServer(name, async ({ port }) => {
        const sockets = await connectMany(port, 5000);
        const times = [];
        for (let round = 0; round < options.rounds * 3; round++) {
          const [arrivals, startedAt] = [sockets.map(nextFrame), performance.now()];
          sockets[0].write(encode({ event: 'announce' }));
          const received = await Promise.all(arrivals);
          times.push(performance.now() - startedAt);
          for (const { frame } of received) assert.deepEqual(frame, { event: 'announced', data: { serialised: 1 } });
        }
        console.log(`  ${SERVERS[name].title.padEnd(10)}${median(times).toFixed(1).padStart(9)} ms, serialised once`);
        for (const socket of sockets) socket.destroy();
      });
    }
  },

  async idle() {
    console.log('What 10,000 idle connections add, after a garbage collection');
    const added = {};
    for (const name of ['tramline', 'keeping', 'bare']) {
      added[name] = await withServer(name, async (server) => {
        const settled = async () => (await server.usage('collect'), await sleep(1000), server.usage('collect'));
        const before = await settled();
        const sockets = await connectMany(server.port, 10_000);
        const after = await settled();
        for (const socket of sockets) socket.destroy();
        return { rss: (after.rss - before.rss) / 1e6, heap: (after.heapUsed - before.heapUsed) / 1e6 };
      });
      const { rss, heap } = added[name];
      console.log(`  ${SERVERS[name].title.padEnd(32)}${rss.toFixed(1)} MB resident, ${heap.toFixed(1)} MB of heap`);
    }
    for (const figure of ['rss', 'heap']) {
      const ratio = added.tramline[figure] / added.bare[figure];
      verdict(`${figure} against bare ws (at most 1.5)`, ratio, ratio <= 1.5);
    }
  },
};

async function main() {
  prepare();
  console.log(`Node ${process.version}`);
  for (const [name, scenario] of Object.entries(scenarios)) if ((options.only ?? name) === name) await scenario();
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
