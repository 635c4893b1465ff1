// Measures how much resident memory large bodies add to a server. Build first, then: node bench/memory.js
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { mkdtempSync, rmSync } = require('node:fs');
const http = require('node:http');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Readable } = require('node:stream');
const { setTimeout: sleep } = require('node:timers/promises');
const { gzipSync } = require('node:zlib');

const MIB = 1024 * 1024;
const GIB = 1024 * MIB;
const CHUNK = 64 * 1024;
const ALLOWED_MB = 100;
const TIMEOUT_MS = 180_000;

/** Each chunk is new memory, so that a server that held on to them would show it. */
function* gibibyte() {
  for (let sent = 0; sent < GIB; sent += CHUNK) yield Buffer.alloc(CHUNK, 'tramline');
}

async function serve() {
  const { Controller, Post, UploadedFile, createApp, route } = require('..');

  class Uploads {
    store(file) {
      return { size: file.size };
    }
  }
  Reflect.defineMetadata('design:paramtypes', [Object], Uploads.prototype, 'store');
  UploadedFile('file')(Uploads.prototype, 'store', 0);
  Reflect.decorate(
    [Post('/upload')],
    Uploads.prototype,
    'store',
    Object.getOwnPropertyDescriptor(Uploads.prototype, 'store'),
  );
  Controller()(Uploads);

  const app = await createApp({
    controllers: [
      Uploads,
      route('GET', '/download', () => Readable.from(gibibyte(), { objectMode: false })),
      route('POST', '/json', () => undefined),
    ],
    limits: { fileSize: GIB },
  });
  const url = await app.listen(0);
  const before = process.memoryUsage.rss();
  let peak = before;
  const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
  setInterval(sample, 5);
  process.on('message', () => process.send({ addedMb: (sample() - before) / 1e6 }));
  process.on('disconnect', () => process.exit());
  process.send({ url });
}

async function request(url, options, body = []) {
  const outgoing = http.request(url, { ...options, agent: false });
  Readable.from(body, { objectMode: false }).pipe(outgoing);
  const [response] = await once(outgoing, 'response');
  return response;
}

function expectEqual(actual, expected) {
  if (actual !== expected) throw new Error(`Expected ${expected}, but got ${actual}.`);
}

const scenarios = {
  async '1 GiB upload'(url) {
    function* form() {
      yield '--edge\r\nContent-Disposition: form-data; name="file"; filename="large.bin"\r\n\r\n';
      yield* gibibyte();
      yield '\r\n--edge--\r\n';
    }
    const headers = { 'content-type': 'multipart/form-data; boundary=edge' };
    const response = await request(`${url}/upload`, { method: 'POST', headers }, form());
    expectEqual((await response.toArray()).join(''), JSON.stringify({ size: GIB }));
  },

  async '1 GiB download to a slow reader'(url) {
    const response = await request(`${url}/download`);
    // Long enough for a server without back-pressure to produce all of it.
    await sleep(2000);
    let received = 0;
    for await (const { length } of response) {
      if (received % (4 * MIB) < length) await sleep(20);
      received += length;
    }
    expectEqual(received, GIB);
  },

  async 'gzip body that inflates to 900 MiB'(url) {
    // gzip members may be joined. These stay under the body limit as sent.
    const bomb = Buffer.concat(Array(90).fill(gzipSync(Buffer.alloc(10 * MIB, ' '))));
    const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip', 'content-length': bomb.length };
    const response = await request(`${url}/json`, { method: 'POST', headers }, [bomb]);
    await response.toArray();
    expectEqual(response.statusCode, 413);
    // A server that went on inflating after its answer would do so now.
    await sleep(1000);
  },
};

/** Each scenario gets a fresh server, so that none inherits memory that another has freed. */
async function measure(scenario) {
  const folder = mkdtempSync(join(tmpdir(), 'tramline-bench-'));
  const server = fork(__filename, ['--serve'], { env: { ...process.env, TMPDIR: folder }, timeout: TIMEOUT_MS });
  const exited = once(server, 'exit');
  const nextMessage = async () => {
    const message = await Promise.race([once(server, 'message'), exited.then(() => undefined)]);
    if (!message) throw new Error('The server ended early.');
    return message[0];
  };
  try {
    await scenario((await nextMessage()).url);
    server.send('report');
    return (await nextMessage()).addedMb;
  } finally {
    server.kill();
    await exited;
    rmSync(folder, { recursive: true, force: true });
  }
}

async function main() {
  for (const [name, scenario] of Object.entries(scenarios)) {
    const addedMb = await measure(scenario);
    const verdict = addedMb > ALLOWED_MB ? `  over ${ALLOWED_MB} MB` : '';
    console.log(`${name.padEnd(36)} +${addedMb.toFixed(1)} MB resident${verdict}`);
    if (verdict) process.exitCode = 1;
  }
}

(process.argv.includes('--serve') ? serve() : main()).catch((error) => {
  console.error(error);
  process.exit(1);
});
