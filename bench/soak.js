// A million mixed requests on 500 connections, under a 256 MB heap cap. Every answer is checked.
const assert = require('node:assert');
const { once } = require('node:events');
const { connect } = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');
const { prepare } = require('./harness/prepare');
const { start } = require('./harness/servers');
const { REFUSALS, WORKLOADS } = require('./harness/workloads');

const [FIRST_LOOK, TOTAL, CONNECTIONS, LIMIT_MS] = [100_000, 1_000_000, 500, 15 * 60_000];

const get = (path, header = '') => `GET ${path} HTTP/1.1\r\nHost: soak\r\n${header}\r\n`;
const post = (body) =>
  `POST /orders HTTP/1.1\r\nHost: soak\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
const goodOrder = post(WORKLOADS.validate.body);
const invalidOrder = post(REFUSALS['failed validation'].bad.body);

/** Of every 50 requests, 36 are good, 12 are refused, and 2 have their client leave. */
function requestAt(serial) {
  const slot = serial % 50;
  if (slot === 0) return { text: get(`/slow/${serial}`), leaves: true };
  if (slot === 1) return { text: goodOrder.slice(0, -20), leaves: true };
  if (slot < 5) return { text: invalidOrder, status: 400, holds: 'lines[9].quantity' };
  if (slot < 7) return { text: post('{"email":'), status: 400, holds: 'JSON' };
  if (slot < 9) return { text: get('/items/x'), status: 400, holds: '"path":"id"' };
  if (slot < 12) return { text: get(`/nowhere/${serial}`), status: 404, holds: 'Not Found' };
  if (slot < 14) return { text: get('/items/1', 'X-Refuse: yes\r\n'), status: 403, holds: 'Forbidden' };
  if (slot < 24) return { text: goodOrder, status: 201, holds: JSON.stringify(WORKLOADS.validate.answer) };
  return { text: get(`/${slot < 34 ? 'slow' : 'items'}/${serial}`), status: 200, holds: `{"id":${serial}}` };
}

function answerOn(socket) {
  return new Promise((resolve) => {
    let text = '';
    const finish = () => (socket.off('data', read).off('close', finish), resolve(text));
    const read = (chunk) => {
      text += chunk;
      const bodyAt = text.indexOf('\r\n\r\n') + 4;
      if (bodyAt > 3 && text.length >= bodyAt + Number(/content-length: (\d+)/i.exec(text)?.[1])) finish();
    };
    socket.on('data', read).on('close', finish);
  });
}

async function client(port, progress, upTo) {
  let socket;
  while (progress.sent < upTo) {
    const { text, leaves, status, holds } = requestAt(progress.sent++);
    if (progress.sent % 100_000 === 0) console.error(`  ${progress.sent.toLocaleString('en')} sent`);
    if (!socket) await once((socket = connect(port, '127.0.0.1').setEncoding('latin1')), 'connect');
    if (leaves) {
      await new Promise((resolve) => socket.write(text, resolve));
      socket = void socket.destroy();
    } else {
      socket.write(text);
      const answer = await answerOn(socket);
      assert.ok(
        answer.startsWith(`HTTP/1.1 ${status} `) && answer.includes(holds),
        `Wrong answer to\n${text}\n\n${answer}`,
      );
    }
  }
  socket?.destroy();
}

async function main() {
  prepare();
  setTimeout(() => assert.fail('The soak took too long.'), LIMIT_MS).unref();
  const server = await start({ script: 'dist/soak.js', flags: ['--max-old-space-size=256', '--expose-gc'] }, {});
  const progress = { sent: 0 };
  const heapAfter = async (upTo) => {
    await Promise.all(Array.from({ length: CONNECTIONS }, () => client(server.port, progress, upTo)));
    await sleep(1000);
    await server.usage('collect');
    return (await server.usage('collect')).heapUsed / 2 ** 20;
  };
  const [early, late] = [await heapAfter(FIRST_LOOK), await heapAfter(TOTAL)];
  const counts = await (await fetch(`${server.url}/counts`)).json();
  await server.stop();

  console.log(
    `No wrong answer. Heap after collection: ${early.toFixed(1)} MB at 100,000 and ${late.toFixed(1)} MB at 1,000,000.`,
  );
  // The request for the counts has begun, and has not ended.
  assert.deepEqual(counts, { begun: TOTAL + 1, finalized: TOTAL, stopped: TOTAL, logged: 0 });
  assert.ok(late <= early * 1.1, 'The heap grew by more than 10%.');
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
