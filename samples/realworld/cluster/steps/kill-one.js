const assert = require('node:assert/strict');
const { CLIENTS, Load } = require('../load');

/** SIGKILL under load, with no word to nginx. */
async function killOne(cluster) {
  const [victim, survivor] = cluster.instances;
  const load = new Load(cluster);
  await load.reaches([victim, survivor]);
  victim.program.signal('SIGKILL');
  await victim.program.ended;
  await load.reaches([survivor]);
  await load.stop();

  // nginx sends a read again, but not a write that the victim may have carried out.
  const unexpected = load.failures.filter(({ method, status }) => method !== 'POST' || status !== 502);
  assert.deepEqual(unexpected, []);
  // At worst one for each client, and one for each connection that nginx's two workers had kept.
  assert.ok(load.failures.length <= 3 * CLIENTS, `${load.failures.length} writes failed.`);
  await load.assertStored();
  const { sent, failures, acknowledged } = load;
  return `${sent} requests, ${failures.length} writes under way got 502; all ${acknowledged.length} acknowledged are there`;
}

module.exports = { killOne };
