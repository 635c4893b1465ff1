// A million mixed requests on 500 connections, under a 256 MB heap cap. Every response is checked.
// The server runs on the Node that runs this.
const assert = require('node:assert');
const { once } = require('node:events');
const { connect } = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');
const { WebSocket } = require('ws');
const { prepare } = require('./harness/prepare');
const { start } = require('./harness/servers');
const { REFUSALS, WORKLOADS } = require('./harness/workloads');

const [FIRST_LOOK, TOTAL, CONNECTIONS, LIMIT_MS] = [100_000, 1_000_000, 500, 15 * 60_000];

const get = (path, header = '') => `GET ${path} HTTP/1.1\r\nHost: soak\r\n${header}\r\n`;
const post = (body) =>
  `POST /orders HTTP/1.1\r\nHost: soak\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
const goodOrder = post(WORKLOADS.validate.body);
const invalidOrder = post(REFUSALS['failed validation'].bad.body);

/** Of every 50 requests, 35 are good, 12 are refused, 2 have their client leave, and one opens a WebSocket. */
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
  if (slot === 49) return { opensSocket: true };
  if (slot > 40)
    return { text: get(`/rows/${serial}`), status: 200, holds: `[{"id":${serial},"at":"1970-01-01T00:00:00.000Z"}]` };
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

/** Sends a good message and a bad one. Every other socket then closes in order, and the rest are cut. */
async function visitSocket(port, serial) {
  const ws = new WebSocket(`ws://127.0.0.1:${port}/live/${serial}`);
  await once(ws, 'open');
  const ask = async (data) => {
    ws.send(JSON.stringify({ event: 'add', data }));
    return JSON.parse((await once(ws, 'message'))[0]);
  };
  const line = { sku: 'SKU-1', quantity: serial, price: 1 };
  assert.deepEqual(await ask(line), { event: 'added', data: line });
  assert.equal((await ask({ ...line, quantity: 0 })).data.status, 400);
  if (serial % 100 < 50) ws.close();
  else ws.terminate();
  await once(ws, 'close');
}

async function client(port, progress, upTo) {
  let socket;
  while (progress.sent < upTo) {
    const serial = progress.sent++;
    const { text, leaves, opensSocket, status, holds } = requestAt(serial);
    if (progress.sent % 100_000 === 0) console.error(`  ${progress.sent.toLocaleString('en')} sent`);
    if (opensSocket) {
      await visitSocket(port, serial);
      continue;
    }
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
  const [opened, closed] = [TOTAL / 50, TOTAL / 50];
  assert.deepEqual(counts, { begun: TOTAL + 1, finalized: TOTAL, stopped: TOTAL, logged: 0, opened, closed });
  assert.ok(late <= early * 1.1, 'The heap grew by more than 10%.');
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
