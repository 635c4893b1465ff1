const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { send, sendHeaders } = require('../client');
const { Load, newArticle } = require('../load');
const { until } = require('../until');

/** Follows the deployment page's steps for each instance, under load. */
async function rollingRestart(cluster) {
  const { instances, nginx, token } = cluster;
  const load = new Load(cluster);
  await load.reaches(instances);

  for (const instance of instances) {
    await nginx.reload({ down: instance });

    // nginx has let go by now, so a write is held open directly, to show that the instance itself drains too.
    const finish = await sendHeaders(instance, 'POST', '/api/articles', { token });
    instance.program.signal('SIGTERM');
    await until('it stops accepting', async () => (await send(instance, 'GET', '/livez')).status === 'ECONNREFUSED');
    const title = randomUUID();
    assert.equal((await finish(newArticle(title))).status, 201);
    load.acknowledged.push(title);
    await instance.program.succeeds();

    await instance.start();
    assert.equal((await send(instance, 'GET', '/readyz')).status, 200);
    await nginx.reload();
    await load.reaches(instances);
  }

  await load.stop();
  assert.deepEqual(load.failures, []);
  await load.assertStored();
  return `${load.sent} requests, none failed; all ${load.acknowledged.length} acknowledged writes are there`;
}

module.exports = { rollingRestart };
