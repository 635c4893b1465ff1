// Measures what repetitive and near-miss input costs each parser. Build first, then: node bench/parsers.js [parser…]
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { mkdtempSync, rmSync } = require('node:fs');
const { connect } = require('node:net');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const INPUTS = require('./parsers/inputs');

const BODY_SIZES = [100_000, 1_000_000];
/** Node refuses a URL past 16 KiB. That limit is raised here, to show how the cost would grow. */
const URL_SIZES = [20_000, 200_000];
const URL_PARSERS = ['queries', 'paths'];

const MAX_RATIO = 15;
const MAX_BLOCKED_MS = 250;
const HEAP_MB = 256;
const TIMEOUT_MS = 30_000;

/** Noise only adds CPU time, so the least of several rounds counts. Slow inputs get fewer rounds. */
const ROUNDS = 2;
const ENOUGH_CPU_MS = 500;
/** For an input whose ratio is still too high. */
const MAX_ROUNDS = 12;

const NODE_OPTIONS = [`--max-old-space-size=${HEAP_MB}`, `--max-http-header-size=${2 * URL_SIZES[1]}`];

async function startServer() {
  const folder = mkdtempSync(join(tmpdir(), 'tramline-bench-'));
  const env = { ...process.env, TMPDIR: folder, NODE_ENV: 'production' };
  const child = fork(join(__dirname, 'parsers/server.js'), { execArgv: NODE_OPTIONS, env });
  const exited = once(child, 'exit');
  const nextMessage = async () => {
    const message = await Promise.race([once(child, 'message'), exited.then(() => undefined)]);
    if (!message) throw new Error('the process ended');
    return message[0];
  };
  const { port } = await nextMessage();
  return {
    port,
    usage() {
      child.send('usage', () => {});
      return nextMessage();
    },
    async stop() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** The bytes of a whole request. */
function requestOf({ path, type, body, isByteByByte }, isGzipped) {
  const head = (verb, ...headers) => [`${verb} ${path} HTTP/1.1`, 'Host: a', ...headers, '\r\n'].join('\r\n');
  if (body === undefined) return Buffer.from(head('GET'), 'latin1');
  // Level 0 only wraps the bytes, so that there are still as many chunks.
  const content = isGzipped
    ? gzipSync(Buffer.from(body, 'latin1'), { level: isByteByByte ? 0 : 6 }).toString('latin1')
    : body;
  const headers = [`Content-Type: ${type}`, ...(isGzipped ? ['Content-Encoding: gzip'] : [])];
  if (!isByteByByte)
    return Buffer.from(head('POST', ...headers, `Content-Length: ${content.length}`) + content, 'latin1');
  const chunks = Array.from(content, (byte) => `1\r\n${byte}\r\n`).join('');
  return Buffer.from(`${head('POST', ...headers, 'Transfer-Encoding: chunked')}${chunks}0\r\n\r\n`, 'latin1');
}

/** Resolves to the status, once the server has read all of the request and closed the connection. */
function send(port, request) {
  return new Promise((resolve, reject) => {
    const socket = connect(port, '127.0.0.1');
    let status;
    socket.setTimeout(TIMEOUT_MS, () => socket.destroy(new Error('no answer')));
    socket.on('data', (chunk) => {
      status ??= Number(chunk.toString('latin1', 9, 12));
      socket.end();
    });
    socket.on('error', reject).on('close', () => resolve(status));
    socket.write(request);
  });
}

async function cost(server, request, times, statuses) {
  const before = await server.usage();
  for (let sent = 0; sent < times; sent++) {
    const status = await send(server.port, request);
    if (!statuses.includes(status)) throw new Error(`answered ${status ?? 'nothing'}, not ${statuses.join(' or ')}`);
  }
  const { cpuMs, blockedMs } = await server.usage();
  return { cpuMs: (cpuMs - before.cpuMs) / times, blockedMs };
}

async function measure(server, [, status, make], sizes, isGzipped) {
  const statuses = [status].flat();
  const [small, large] = sizes.map((size) => requestOf(make(size), isGzipped));
  const { isDenseJson = false } = make(sizes[0]);
  const result = { isDenseJson, smallMs: Infinity, largeMs: Infinity, ratio: Infinity, blockedMs: 0 };
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    // Both sizes send as many bytes, so that both pay their share of garbage collection.
    const ofSmall = await cost(server, small, sizes[1] / sizes[0], statuses);
    const ofLarge = await cost(server, large, 1, statuses);
    result.smallMs = Math.min(result.smallMs, ofSmall.cpuMs);
    result.largeMs = Math.min(result.largeMs, ofLarge.cpuMs);
    result.ratio = result.largeMs / result.smallMs;
    result.blockedMs = Math.max(result.blockedMs, ofSmall.blockedMs, ofLarge.blockedMs);
    if (!growsTooFast(result) && (round >= ROUNDS || round * result.largeMs > ENOUGH_CPU_MS)) break;
  }
  return result;
}

const growsTooFast = ({ ratio, isDenseJson }) => ratio > MAX_RATIO && !isDenseJson;

function faultsOf(result) {
  return [
    ...(growsTooFast(result) ? [`more than ${MAX_RATIO} times`] : []),
    ...(result.blockedMs > MAX_BLOCKED_MS ? [`blocks for more than ${MAX_BLOCKED_MS} ms`] : []),
  ];
}

function printRow(label, cells, faults = []) {
  const row = label.padEnd(52) + cells.map((cell) => cell.padStart(13)).join('');
  console.log(faults.length === 0 ? row : `${row}  FAILED: ${faults.join('; ')}`);
  if (faults.length > 0) process.exitCode = 1;
}

const cellsOf = ({ smallMs, largeMs, ratio, blockedMs }) =>
  [smallMs, largeMs, ratio, blockedMs].map((n) => n.toFixed(1));

/** Each parser gets a fresh server, so that what is loaded or compiled on first use is counted too. */
async function measureParser(parser) {
  const isUrl = URL_PARSERS.includes(parser);
  const sizes = isUrl ? URL_SIZES : BODY_SIZES;
  const worst = { smallMs: 0, largeMs: 0, ratio: 0, blockedMs: 0 };
  printRow(`\n${parser}`.padEnd(53), [...sizes.map((size) => `${size / 1000} KB, ms`), 'ratio', 'blocked, ms']);
  let server = await startServer();
  try {
    for (const input of INPUTS[parser]) {
      const [name] = input;
      for (const isGzipped of isUrl ? [false] : [false, true]) {
        const label = `  ${name}${isGzipped ? ', gzipped' : ''}`;
        try {
          const result = await measure(server, input, sizes, isGzipped);
          printRow(result.isDenseJson ? `${label} *` : label, cellsOf(result), faultsOf(result));
          const counted = result.isDenseJson ? { ...result, ratio: 0 } : result;
          for (const key in worst) worst[key] = Math.max(worst[key], counted[key]);
        } catch (error) {
          printRow(label, [], [error.message]);
          await server.stop();
          server = await startServer();
        }
      }
    }
  } finally {
    await server.stop();
  }
  printRow('  The highest of each column', cellsOf(worst));
}

async function main() {
  const chosen = process.argv.slice(2);
  const parsers = Object.keys(INPUTS);
  if (!chosen.every((name) => parsers.includes(name))) throw new Error(`The parsers are ${parsers.join(', ')}.`);
  for (const parser of chosen.length > 0 ? chosen : parsers) await measureParser(parser);
  console.log('\n* Valid JSON of little but objects and lists. Its ratio is that of JSON.parse, and is not counted.');
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
