const { findProgram } = require('./program');

/** A Redis that keeps nothing on disk, and keeps its port over restarts. */
class Redis {
  #sandbox;

  constructor(sandbox, port) {
    this.#sandbox = sandbox;
    this.port = port;
    this.url = `redis://127.0.0.1:${port}`;
  }

  async start() {
    const args = ['--bind', '127.0.0.1', '--port', String(this.port), '--save', ''];
    this.program = this.#sandbox.start('redis', findProgram('redis-server'), args);
    await this.program.prints('Ready to accept connections');
    return this;
  }
}

async function startRedis(sandbox) {
  return new Redis(sandbox, await sandbox.freePort()).start();
}

module.exports = { startRedis };
