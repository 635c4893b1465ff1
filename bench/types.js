// Measures `tramline types` against the compiler, how it grows with the app, what the file adds to a boot, and the time
// from saving a file to the new answer under `tramline dev`.
//
//   node bench/types.js [--runs 5] [--controllers 100]
//
// Build first. The apps are written to a temporary folder, with three types for each controller.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { cpus, tmpdir } = require('node:os');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { parseArgs } = require('node:util');
const { modelsOf, writeApp } = require('./harness/typed-app');

const BIN = join(__dirname, '../dist/bin.js');
const TSC = require.resolve('typescript/bin/tsc');
const GIVE_UP_MS = 120_000;

const { values } = parseArgs({
  options: { runs: { type: 'string', default: '5' }, controllers: { type: 'string', default: '100' } },
});
const [runs, controllers] = [Number(values.runs), Number(values.controllers)];

function median(times) {
  return times.toSorted((a, b) => a - b)[times.length >> 1];
}

/** The median time of each command. They take turns, so that a busy moment does not fall on one alone. */
function timeCommands(count, ...commands) {
  const times = commands.map(() => []);
  for (let run = 0; run < count; run++) {
    commands.forEach(({ cwd, args, env }, index) => {
      const startedAt = performance.now();
      execFileSync(process.execPath, args, { cwd, env: { ...process.env, NODE_ENV: '', ...env } });
      times[index].push(performance.now() - startedAt);
    });
  }
  return times.map(median);
}

/** Each save adds a field to a type, which the response has only once tramline.gen.ts has it. */
async function timeSaves(app) {
  const dev = spawn(process.execPath, [BIN, 'dev'], { cwd: app, env: { ...process.env, PORT: '0' } });
  const closed = once(dev, 'close');
  let log = '';
  for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (chunk) => (log += chunk));

  async function answersWith(field) {
    const giveUpAt = performance.now() + GIVE_UP_MS;
    for (;;) {
      const url = log.match(/http:\/\/127\.0\.0\.1:\d+/g)?.at(-1);
      const text = url ? await fetch(`${url}/things0/1`).then((response) => response.text(), String) : '';
      if (text.includes(`"${field}"`)) return;
      if (dev.exitCode !== null || performance.now() > giveUpAt) throw new Error(`No answer with ${field}:\n${log}`);
      await sleep(20);
    }
  }

  try {
    await answersWith('title');
    const times = [];
    for (let save = 1; save <= runs; save++) {
      await sleep(1000);
      const savedAt = performance.now();
      writeFileSync(join(app, 'src/things0/models.ts'), modelsOf(0, `added${save}`));
      await answersWith(`added${save}`);
      times.push(performance.now() - savedAt);
    }
    return median(times);
  } finally {
    dev.kill();
    await closed;
  }
}

function report(what, ms, against, target) {
  const figure = against ? ms / against : ms;
  const compared = against ? ` against ${against.toFixed(0)} ms: ${figure.toFixed(2)} times` : '';
  console.log(`${what}: ${ms.toFixed(0)} ms${compared} (at most ${target}: ${figure <= target ? 'met' : 'MISSED'})`);
}

async function main() {
  const folder = mkdtempSync(join(tmpdir(), 'tramline-bench-'));
  try {
    const app = writeApp(join(folder, 'app'), controllers);
    const large = writeApp(join(folder, 'large'), controllers * 10);
    console.log(`Node ${process.version}, ${cpus()[0].model}, ${controllers} controllers, medians of ${runs}`);

    // The compiler is timed without the file too, which would only make it slower.
    const [tsc] = timeCommands(runs, { cwd: app, args: [TSC, '--noEmit', '-p', 'tsconfig.plain.json'] });
    const [types] = timeCommands(runs, { cwd: app, args: [BIN, 'types'] });
    report('tramline types, against tsc --noEmit', types, tsc, 1.5);
    report('Ten times the app', ...timeCommands(Math.min(runs, 3), { cwd: large, args: [BIN, 'types'] }), types, 12);

    execFileSync(process.execPath, [TSC], { cwd: app });
    for (const NODE_ENV of ['production', 'development']) {
      const boot = (file) => ({ cwd: app, args: [`dist/${file}.js`], env: { NODE_ENV } });
      report(
        `A boot in ${NODE_ENV}, against one without the file`,
        ...timeCommands(runs * 3, boot('boot'), boot('plain')),
        1.1,
      );
    }
    report('A save under dev', await timeSaves(app), undefined, 2000);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

void main();
