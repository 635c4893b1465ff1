const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { send } = require('../client');
const { until } = require('../until');

const FORGED = { 'x-forwarded-for': '192.0.2.1, 127.0.0.1', 'x-real-ip': '192.0.2.1', forwarded: 'for=192.0.2.1' };

/** `req.ip`, as the instances log it, is the address that the client connected from. */
async function clientAddress({ instances, nginx }) {
  const seenAs = async (target, from, headers) => {
    const path = `/api/tags?mark=${randomUUID()}`;
    assert.equal((await send(target, 'GET', path, { from, headers })).status, 200);
    const logged = () => instances.flatMap((instance) => instance.answered()).find(({ url }) => url === path);
    await until('the request is logged', logged);
    return logged().ip;
  };
  assert.equal(await seenAs(nginx, '127.0.0.4'), '127.0.0.4');
  assert.equal(await seenAs(nginx, '127.0.0.5', FORGED), '127.0.0.5');
  for (const instance of instances) assert.equal(await seenAs(instance, '127.0.0.6', FORGED), '127.0.0.6');
  return 'right through nginx, and not changed by a header, with nginx or without';
}

module.exports = { clientAddress };
