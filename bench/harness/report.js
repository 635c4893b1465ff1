const { execFileSync } = require('node:child_process');
const { readFileSync, writeFileSync } = require('node:fs');
const { cpus } = require('node:os');
const { join } = require('node:path');
const { chartOf } = require('./chart');
const { SERVERS } = require('./servers');

const root = join(__dirname, '../..');

const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const range = ({ median, low, high }) => `**${median.toFixed(2)}** (${low.toFixed(2)}–${high.toFixed(2)})`;
const megabytes = (bytes) => `${Math.round(bytes / 2 ** 20)} MB`;
const versionOf = (path) => JSON.parse(readFileSync(join(__dirname, '..', path, 'package.json'), 'utf8')).version;

function byServer(results, format) {
  const workloads = Object.keys(Object.values(results)[0]);
  return table(
    ['', ...workloads],
    Object.entries(results).map(([name, row]) => [SERVERS[name].title, ...Object.values(row).map(format)]),
  );
}

/** The Markdown of each part's results. */
const FORMATS = {
  throughput: (results) => byServer(results, range),
  boot: ({ ours, nest }) =>
    table(
      ['', 'Tramline', 'NestJS on Express', 'Ratio'],
      [
        [
          'Time to listen',
          `${Math.round(ours.bootMs)} ms`,
          `${Math.round(nest.bootMs)} ms`,
          (ours.bootMs / nest.bootMs).toFixed(2),
        ],
        ['Resident memory', megabytes(ours.rss), megabytes(nest.rss), (ours.rss / nest.rss).toFixed(2)],
      ],
    ),
  growth: ({ small, large, throughput }) =>
    table(
      ['Routes and providers', '1,000', '10,000', 'Ratio'],
      [
        [
          'Time to listen',
          `${Math.round(small.bootMs)} ms`,
          `${Math.round(large.bootMs)} ms`,
          (large.bootMs / small.bootMs).toFixed(1),
        ],
        ['Requests per CPU-second', '', '', range(throughput)],
      ],
    ),
  refusals: (results) =>
    table(
      ['', 'CPU time, as a multiple of a success'],
      Object.entries(results).map(([name, cost]) => [name, range(cost)]),
    ),
};

function machine(nodeVersion) {
  const peers = ['fastify', 'hono', 'express', '@nestjs/core'].map(
    (name) => `${name} ${versionOf(`node_modules/${name}`)}`,
  );
  peers.push(`routing-controllers ${versionOf('routing-controllers/node_modules/routing-controllers')}`);
  return `Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, with Node ${nodeVersion}, ${peers.join(', ')}.`;
}

/** Replaces what stands between a part's markers in the manual. */
function writeToDocs(part, results, nodeVersion) {
  const page = join(root, 'docs/benchmarks.md');
  let text = readFileSync(page, 'utf8');
  for (const [name, content] of [
    [part, FORMATS[part](results)],
    ['machine', machine(nodeVersion)],
  ]) {
    text = text.replace(new RegExp(`(?<=<!-- ${name} -->)[^]*?(?=<!-- end -->)`), () => `\n\n${content}\n\n`);
  }
  writeFileSync(page, text);
  execFileSync(process.execPath, [join(root, 'node_modules/prettier/bin/prettier.cjs'), '--write', page]);
  if (part === 'throughput') writeFileSync(join(root, 'docs/benchmarks.svg'), chartOf(results));
}

module.exports = { FORMATS, writeToDocs };
