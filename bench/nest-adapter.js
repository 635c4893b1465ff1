// node bench/nest-adapter.js [unchanged] [pipe] [ported] [--workloads hello,wide] [--rounds 3] [--seconds 2] [--prepared]
// What a NestJS app gains from tramline/nest. The servers run on the Node that runs this. `--prepared` skips installing
// and compiling them, if an earlier run has done that.
const { parseArgs } = require('node:util');
const { ratio } = require('./harness/measure');
const { prepare } = require('./harness/prepare');
const { SERVERS } = require('./harness/servers');
const { WORKLOADS } = require('./harness/workloads');

const onAdapter = { title: 'NestJS on Tramline', script: 'dist/nest.js', env: { PLATFORM: 'tramline' } };
const everyWorkload = (least) => ({ hello: least, chain: least, validate: least, scoped: least, wide: least });

/** Each compares a server with a peer, and has the least ratio that is wanted on each workload. */
const PARTS = {
  unchanged: {
    server: onAdapter,
    peer: SERVERS['nest-express'],
    targets: { ...everyWorkload(1.5), hello: 2, wide: 3 },
  },
  pipe: {
    server: { ...onAdapter, title: 'NestJS on Tramline, with its pipe', env: { ...onAdapter.env, PIPE: 'tramline' } },
    peer: SERVERS['nest-fastify'],
    targets: { validate: 1 },
  },
  ported: {
    server: { ...SERVERS.tramline, title: 'Tramline controllers in NestJS', env: { PLATFORM: 'nest' } },
    peer: SERVERS.tramline,
    targets: everyWorkload(0.9),
  },
};

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    workloads: { type: 'string' },
    rounds: { type: 'string', default: '3' },
    seconds: { type: 'string', default: '2' },
    prepared: { type: 'boolean' },
  },
});

function chosen(names, known) {
  const unknown = names?.find((name) => !Object.hasOwn(known, name));
  if (unknown) throw new Error(`There is no "${unknown}". Choose from: ${Object.keys(known).join(', ')}.`);
  return names?.length ? names : Object.keys(known);
}

async function main() {
  const parts = chosen(positionals, PARTS);
  const workloads = chosen(flags.workloads?.split(','), WORKLOADS);
  const timing = { rounds: Number(flags.rounds), seconds: Number(flags.seconds) };
  if (!flags.prepared) prepare();
  for (const { server, peer, targets } of parts.map((part) => PARTS[part])) {
    console.log(`\n${server.title} against ${peer.title}, in requests per CPU-second on Node ${process.versions.node}`);
    for (const name of workloads.filter((each) => each in targets)) {
      const sides = [server, peer].map((side) => [side, WORKLOADS[name]]);
      const { median, low, high } = await ratio(sides, timing);
      const verdict = `${median >= targets[name] ? 'meets' : 'misses'} ${targets[name]}`;
      console.log(`  ${name.padEnd(9)} ${median.toFixed(2)} (${low.toFixed(2)}–${high.toFixed(2)})  ${verdict}`);
    }
  }
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
