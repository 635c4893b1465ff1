const { findProgram } = require('./program');

/** Resolves to the URL of a Redis that keeps nothing on disk. */
async function startRedis(sandbox) {
  const port = await sandbox.freePort();
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  await sandbox.start('redis', findProgram('redis-server'), args).prints('Ready to accept connections');
  return `redis://127.0.0.1:${port}`;
}

module.exports = { startRedis };
