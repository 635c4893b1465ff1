const { spawn } = require('node:child_process');
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { until } = require('./until');

const KILL_AFTER_MS = 20_000;

/** A child process, and all that it has printed. */
class Program {
  output = '';
  /** Its exit code, or the signal that ended it. Undefined while it runs. */
  status;
  #child;
  #stopSignal;

  constructor(name, command, args, { stopSignal = 'SIGTERM', ...options }) {
    this.name = name;
    this.#stopSignal = stopSignal;
    this.#child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => (this.output += text));
    }
    this.ended = new Promise((resolve) => {
      this.#child.on('error', ({ message }) => resolve((this.status = message)));
      this.#child.on('exit', (code, signal) => resolve((this.status = code ?? signal)));
    });
  }

  /** Waits until it has printed `text` that many times. */
  prints(text, times = 1) {
    return until(`${this.name} prints "${text}"`, () => {
      if (this.count(text) >= times) return true;
      if (this.status !== undefined) throw new Error(`${this.name} ended with ${this.status}.`);
    });
  }

  count(text) {
    return this.output.split(text).length - 1;
  }

  async succeeds() {
    if ((await this.ended) !== 0) throw new Error(`${this.name} ended with ${this.status}:\n${this.output}`);
  }

  signal(signal) {
    this.#child.kill(signal);
  }

  async stop() {
    this.signal(this.#stopSignal);
    const timer = setTimeout(() => this.signal('SIGKILL'), KILL_AFTER_MS);
    await this.ended;
    clearTimeout(timer);
  }
}

/** Looks in `folders`, and then on PATH. */
function findProgram(name, folders = []) {
  const path = [...folders, ...process.env.PATH.split(delimiter)].map((folder) => join(folder, name)).find(existsSync);
  if (!path) throw new Error(`${name} was not found. On Debian: apt-get install nginx postgresql redis-server`);
  return path;
}

module.exports = { findProgram, Program };
