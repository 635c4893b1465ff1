// Measures `tramline types` against the compiler, how it grows with the app, and what the file adds to a boot.
//
//   node bench/types.js [--runs 5] [--controllers 100]
//
// Build first. The apps are written to a temporary folder, with three types for each controller.
const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { cpus, tmpdir } = require('node:os');
const { join } = require('node:path');
const { parseArgs } = require('node:util');
const { writeApp } = require('./harness/typed-app');

const BIN = join(__dirname, '../dist/bin.js');
const TSC = require.resolve('typescript/bin/tsc');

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

function report(what, ms, against, target) {
  const figure = ms / against;
  const compared = ` against ${against.toFixed(0)} ms: ${figure.toFixed(2)} times`;
  console.log(`${what}: ${ms.toFixed(0)} ms${compared} (at most ${target}: ${figure <= target ? 'met' : 'MISSED'})`);
}

function main() {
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
        ...timeCommands(runs * 12, boot('boot'), boot('plain')),
        1.1,
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

main();
