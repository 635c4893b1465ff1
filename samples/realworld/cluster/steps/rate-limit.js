const assert = require('node:assert/strict');
const { send } = require('../client');
const { until } = require('../until');

const RATE_LIMIT = 300;
const EXCESS = 20;

/** One client gets the limit once, not once for each instance. */
async function rateLimit({ instances, nginx }) {
  const from = '127.0.0.2';
  const statuses = [];
  for (let count = 0; count < RATE_LIMIT + EXCESS; count++) {
    // Claiming another address each time must not help.
    const headers = { 'x-forwarded-for': `192.0.2.${count % 256}` };
    statuses.push((await send(nginx, 'GET', '/api/tags', { from, headers })).status);
  }
  assert.deepEqual(statuses, [...Array(RATE_LIMIT).fill(200), ...Array(EXCESS).fill(429)]);
  for (const instance of instances) {
    const served = () => instance.answered().some(({ ip, status }) => ip === from && status === 200);
    await until(`${instance.name} has logged its share`, served);
    assert.equal((await send(instance, 'GET', '/api/tags', { from })).status, 429);
  }
  assert.equal((await send(nginx, 'GET', '/api/tags', { from: '127.0.0.3' })).status, 200);
  return `${RATE_LIMIT} served between the two, the rest refused by both, and another client served`;
}

module.exports = { RATE_LIMIT, rateLimit };
