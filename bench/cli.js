// Measures `tramline --help`, and the time from saving a file to the new answer under `tramline dev`.
//
//   node bench/cli.js [app folder]
//
// Build first. Without a folder it scaffolds and installs an app of its own, which needs the registry. A given app
// must listen on $PORT and scan its src folder; a controller is added to it for the run.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { createServer } = require('node:net');
const { cpus, tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');

const BIN = join(__dirname, '../dist/bin.js');
const HELP = { runs: 21, targetMs: 200 };
const EDITS = { runs: 9, targetMs: 2000 };
const GIVE_UP_MS = 60_000;

function timeNode(args) {
  return Array.from({ length: HELP.runs }, () => {
    const startedAt = performance.now();
    execFileSync(process.execPath, args);
    return performance.now() - startedAt;
  });
}

async function timeEdits(app) {
  const file = join(app, 'src/bench-probe.controller.ts');
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/bench-probe`;
  writeFileSync(file, probeController('start'), { flag: 'wx' });
  const env = { ...process.env, PORT: String(port), HOST: '127.0.0.1' };
  const dev = spawn(process.execPath, [BIN, 'dev'], { cwd: app, env, stdio: ['ignore', 'ignore', 'pipe'] });
  const closed = once(dev, 'close');
  let log = '';
  dev.stderr.on('data', (chunk) => (log += chunk));

  async function answers(text) {
    const giveUpAt = performance.now() + GIVE_UP_MS;
    while ((await fetch(url).then((response) => response.text(), String)) !== text) {
      if (dev.exitCode !== null || performance.now() > giveUpAt) throw new Error(`No answer "${text}":\n${log}`);
      await sleep(20);
    }
  }

  try {
    await answers('start');
    const times = [];
    for (let edit = 1; edit <= EDITS.runs; edit++) {
      await sleep(500);
      const savedAt = performance.now();
      writeFileSync(file, probeController(`edit ${edit}`));
      await answers(`edit ${edit}`);
      times.push(performance.now() - savedAt);
    }
    return times;
  } finally {
    dev.kill();
    await closed;
    rmSync(file);
  }
}

function probeController(answer) {
  return `import { Controller, Get } from 'tramline';

@Controller('/bench-probe')
export class BenchProbe {
  @Get()
  answer(): string {
    return '${answer}';
  }
}
`;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function inNewApp(measure) {
  const folder = mkdtempSync(join(tmpdir(), 'tramline-bench-'));
  try {
    execFileSync(process.execPath, [BIN, 'new', 'app'], { cwd: folder, stdio: 'pipe' });
    return await measure(join(folder, 'app'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function report(what, times, targetMs) {
  const sorted = times.map(Math.round).sort((a, b) => a - b);
  const median = sorted[sorted.length >> 1];
  const verdict = targetMs ? `, ${median < targetMs ? 'under' : 'OVER'} the target of ${targetMs} ms` : '';
  console.log(`${what}: median ${median} ms (${sorted[0]} to ${sorted.at(-1)}, ${sorted.length} runs)${verdict}`);
}

async function main(app) {
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
  report('node alone', timeNode(['--eval', '']));
  report('tramline --help', timeNode([BIN, '--help']), HELP.targetMs);
  report('tramline dev, save to answer', await (app ? timeEdits(resolve(app)) : inNewApp(timeEdits)), EDITS.targetMs);
}

main(process.argv[2]).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
