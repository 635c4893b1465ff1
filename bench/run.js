// npm run bench -- [throughput] [boot] [growth] [refusals] [--peers fastify,bare] [--workloads hello,wide]
//                  [--node 20|22|24|26|<binary>] [--rounds 3] [--seconds 2]
// A part that is run in full on Node 24, the default, also rewrites its table in docs/benchmarks.md.
const { execFileSync } = require('node:child_process');
const { parseArgs } = require('node:util');
const { binaryOf } = require('../test/runtimes/binaries');
const { boots, ratio } = require('./harness/measure');
const { prepare } = require('./harness/prepare');
const { FORMATS, writeToDocs } = require('./harness/report');
const { SERVERS } = require('./harness/servers');
const { REFUSALS, WORKLOADS } = require('./harness/workloads');

const text = { type: 'string' };
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    peers: text,
    workloads: text,
    node: { ...text, default: '24' },
    rounds: { ...text, default: '3' },
    seconds: { ...text, default: '2' },
  },
});
const node = /^\d+$/.test(flags.node) ? binaryOf(`node${flags.node}`) : flags.node;
const timing = { rounds: Number(flags.rounds), seconds: Number(flags.seconds) };
const servers = Object.fromEntries(Object.entries(SERVERS).map(([name, each]) => [name, { ...each, node }]));
const { tramline, ...allPeers } = servers;

function chosen(names, known) {
  const unknown = names?.find((name) => !Object.hasOwn(known, name));
  if (unknown) throw new Error(`There is no "${unknown}". Choose from: ${Object.keys(known).join(', ')}.`);
  return names?.length ? names : Object.keys(known);
}

async function grid(names, measure) {
  const workloads = chosen(flags.workloads?.split(','), WORKLOADS);
  const results = Object.fromEntries(names.map((name) => [name, {}]));
  let done = 0;
  for (const name of names) {
    for (const workload of workloads) {
      console.error(`  ${++done}/${names.length * workloads.length} ${servers[name].title}, ${workload}`);
      results[name][workload] = await measure(servers[name], WORKLOADS[workload]);
    }
  }
  return results;
}

const peers = () => chosen(flags.peers?.split(','), allPeers);
const sized = (routes) => ({ ...tramline, env: { ROUTES: routes, PROVIDERS: 'yes' } });

const PARTS = {
  throughput: () =>
    grid(peers(), (peer, workload) =>
      ratio(
        [
          [tramline, workload],
          [peer, workload],
        ],
        // The closest peer needs the most rounds to tell a lead from noise.
        peer === servers.fastify ? { ...timing, rounds: timing.rounds + 2 } : timing,
      ),
    ),
  async boot() {
    const [ours, nest] = await boots([tramline, servers['nest-express']]);
    return { ours, nest };
  },
  async growth() {
    const [small, large] = await boots([sized('1000'), sized('10000')]);
    const last = { ...WORKLOADS.wide, path: '/r999/a9/1' };
    return {
      small,
      large,
      throughput: await ratio(
        [
          [sized('10000'), last],
          [sized('1000'), WORKLOADS.wide],
        ],
        timing,
      ),
    };
  },
  async refusals() {
    const results = {};
    for (const [name, { good, bad }] of Object.entries(REFUSALS))
      results[name] = await ratio(
        [
          [tramline, good],
          [tramline, bad],
        ],
        timing,
      );
    return results;
  },
};

async function main() {
  const parts = chosen(positionals, PARTS);
  const nodeVersion = execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim();
  console.error('Installing the peers and compiling the servers…');
  prepare();
  for (const part of parts) {
    console.error(`Measuring ${part}…`);
    const results = await PARTS[part]();
    console.log(`\n${part}, on Node ${nodeVersion}\n${FORMATS[part](results)}\n`);
    if (!flags.peers && !flags.workloads && flags.node === '24') writeToDocs(part, results, nodeVersion);
  }
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
