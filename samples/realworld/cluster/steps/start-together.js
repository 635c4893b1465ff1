const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { send } = require('../client');

/** Both instances meet an empty database and no JWT_SECRET. Leaves a user's token in `cluster`. */
async function startTogether(cluster) {
  const { instances, nginx } = cluster;
  await Promise.all([...instances, nginx].map((server) => server.start()));

  const user = { username: 'load', email: 'load@example.com', password: randomUUID() };
  const { status, text } = await send(nginx, 'POST', '/api/users', { body: { user } });
  assert.equal(status, 201, text);
  const { token } = JSON.parse(text).user;
  for (const instance of instances) assert.equal((await send(instance, 'GET', '/api/user', { token })).status, 200);
  cluster.token = token;
  return 'both migrated one empty database, and both accept one token';
}

module.exports = { startTogether };
