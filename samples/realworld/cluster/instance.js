const { join } = require('node:path');

const MAIN = join(__dirname, '../dist/main.js');

/** One copy of the built sample, which keeps its port over restarts. */
class Instance {
  #sandbox;
  #env;

  constructor(sandbox, name, port, env) {
    this.name = `instance ${name}`;
    this.port = port;
    this.#sandbox = sandbox;
    this.#env = { ...env, PORT: String(port), LOG_LEVEL: 'debug' };
  }

  async start() {
    this.program = this.#sandbox.start(this.name, process.execPath, [MAIN], { env: this.#env });
    await this.program.prints(`http://127.0.0.1:${this.port}`);
  }

  /** What its log says of the requests that it has answered since it last started. */
  answered() {
    const wholeLines = this.program.output.split('\n').slice(0, -1);
    return wholeLines.filter((line) => line.includes('"msg":"Answered."')).map((line) => JSON.parse(line));
  }
}

module.exports = { Instance };
