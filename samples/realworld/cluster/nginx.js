const assert = require('node:assert/strict');
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { findProgram } = require('./program');

const MANUAL = join(__dirname, '../../../docs/deployment.md');
const WORKERS = 2;

/** nginx, with the configuration that the deployment page shows. Only the addresses differ. */
class Nginx {
  #sandbox;
  #instances;
  #file;
  #program;

  constructor(sandbox, port, instances) {
    this.port = port;
    this.#sandbox = sandbox;
    this.#instances = instances;
    this.#file = join(sandbox.folder, 'nginx.conf');
  }

  async start() {
    this.#configure();
    const args = ['-e', 'stderr', '-p', this.#sandbox.folder, '-c', this.#file];
    this.#program = this.#sandbox.start('nginx', findProgram('nginx', ['/usr/sbin']), args);
    await this.#program.prints('start worker processes');
  }

  /**
   * Reloads with one instance marked `down`, or none, and waits for the workers of the old configuration to end. Open
   * sockets keep those alive, so with `hasSockets` it waits only until they take no more connections.
   */
  async reload({ down, hasSockets = false } = {}) {
    const sign = hasSockets ? 'gracefully shutting down' : 'exited with code';
    const before = this.#program.count(sign);
    this.#configure(down);
    this.#program.signal('SIGHUP');
    await this.#program.prints(sign, before + WORKERS);
  }

  #configure(down) {
    const addresses = [
      ['listen 80;', `listen 127.0.0.1:${this.port};`],
      ...this.#instances.map((instance, index) => [
        `server 10.0.0.1${index + 1}:3000`,
        `server 127.0.0.1:${instance.port}${instance === down ? ' down' : ''}`,
      ]),
    ];
    let site = /```nginx\n(.*?)```/s.exec(readFileSync(MANUAL, 'utf8'))[1];
    for (const [shown, used] of addresses) {
      assert.ok(site.includes(shown), `The deployment page no longer has "${shown}".`);
      site = site.replace(shown, used);
    }
    const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
    writeFileSync(
      this.#file,
      `daemon off; pid nginx.pid; error_log stderr notice; worker_processes ${WORKERS}; events {}
      http { access_log off; ${folders.join(' ')}\n${site} }`,
    );
  }
}

module.exports = { Nginx };
