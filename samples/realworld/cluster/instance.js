/** One copy of a built sample, which keeps its port over restarts. */
class Instance {
  /** Each process that it has been, the present one last. */
  programs = [];
  #sandbox;
  #main;
  #env;

  constructor(sandbox, main, name, port, env) {
    this.name = `instance ${name}`;
    this.port = port;
    this.#sandbox = sandbox;
    this.#main = main;
    this.#env = { ...env, PORT: String(port), LOG_LEVEL: 'debug' };
  }

  async start() {
    this.program = this.#sandbox.start(this.name, process.execPath, [this.#main], { env: this.#env });
    this.programs.push(this.program);
    await this.program.prints(`http://127.0.0.1:${this.port}`);
  }

  /** What its log says of the requests that it has answered since it last started. */
  answered() {
    const wholeLines = this.program.output.split('\n').slice(0, -1);
    return wholeLines.filter((line) => line.includes('"msg":"Answered."')).map((line) => JSON.parse(line));
  }
}

module.exports = { Instance };
