const { randomInt } = require('node:crypto');
const { once } = require('node:events');
const { chmodSync, mkdtempSync, rmSync } = require('node:fs');
const { createServer } = require('node:net');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Program } = require('./program');

/** Owns all that a run makes: its folder, its ports and its processes. */
class Sandbox {
  folder = mkdtempSync(join(tmpdir(), 'tramline-cluster-'));
  #programs = [];
  #ports = new Set();
  #isClosed = false;

  constructor() {
    // Under root, PostgreSQL and nginx's workers run as other users.
    chmodSync(this.folder, 0o755);
  }

  start(name, command, args, options) {
    if (this.#isClosed) throw new Error('The run is over.');
    const program = new Program(name, command, args, { cwd: this.folder, ...options });
    this.#programs.push(program);
    return program;
  }

  /** Below the range that outgoing connections draw from, so that none takes a port while its server restarts. */
  async freePort() {
    for (let attempt = 0; attempt < 100; attempt++) {
      const port = randomInt(20_000, 32_000);
      if (this.#ports.has(port)) continue;
      this.#ports.add(port);
      if (await isFree(port)) return port;
    }
    throw new Error('No free port was found.');
  }

  lastOutput() {
    return this.#programs.map(({ name, output }) => `--- ${name}\n${output.slice(-1500)}`).join('\n');
  }

  async close() {
    this.#isClosed = true;
    for (const program of this.#programs.toReversed()) await program.stop();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function isFree(port) {
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch {
    return false;
  }
  await once(server.close(), 'close');
  return true;
}

module.exports = { Sandbox };
