// A client that costs less than any of the servers: it writes frames that are encoded once, and only counts the replies.
const { randomBytes } = require('node:crypto');
const { once } = require('node:events');
const { request } = require('node:http');

/** A text frame of under 126 bytes. Its mask is not zero, because ws skips the work of unmasking for that. */
function encode(message) {
  const [payload, mask] = [Buffer.from(JSON.stringify(message)), Buffer.from([1, 2, 3, 4])];
  if (payload.length > 125) throw new RangeError('The message is too long for this client.');
  return Buffer.concat([
    Buffer.from([0x81, 0x80 | payload.length]),
    mask,
    payload.map((byte, at) => byte ^ mask[at % 4]),
  ]);
}

/** Resolves to the TCP socket, after the handshake. */
async function connect(port) {
  const headers = {
    connection: 'Upgrade',
    upgrade: 'websocket',
    authorization: 'Bearer bench',
    'sec-websocket-version': '13',
    'sec-websocket-key': randomBytes(16).toString('base64'),
  };
  const [, socket] = await once(
    request({ host: '127.0.0.1', port, path: '/rooms/7', headers, agent: false }).end(),
    'upgrade',
  );
  return socket.setNoDelay().on('error', () => {});
}

async function connectMany(port, count) {
  const sockets = [];
  while (sockets.length < count) {
    const batch = Array.from({ length: Math.min(100, count - sockets.length) }, () => connect(port));
    sockets.push(...(await Promise.all(batch)));
  }
  return sockets;
}

/** The next text frame, parsed, and its size on the wire. It must arrive whole, as small frames on loopback do. */
async function nextFrame(socket) {
  for (;;) {
    const [bytes] = await once(socket, 'data');
    if (bytes[0] === 0x81) return { frame: JSON.parse(bytes.subarray(bytes[1] < 126 ? 2 : 4)), size: bytes.length };
  }
}

module.exports = { connect, connectMany, encode, nextFrame };
