// Measures the time from starting a process to its first answer, for one app of 100 routes on Tramline and on NestJS.
//
//   node bench/first-answer.js [--runs 15] [--peers bench/node_modules]
//
// Build first, and run `npm ci` in bench. The first request has a body, so that neither may put validation off.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } = require('node:fs');
const { request } = require('node:http');
const { cpus, tmpdir } = require('node:os');
const { dirname, join, resolve } = require('node:path');
const { text } = require('node:stream/consumers');
const { parseArgs } = require('node:util');
const { buildSync } = require('esbuild');
const { nestApp, RESOURCES, tramlineApp } = require('./harness/hundred-routes');

const root = join(__dirname, '..');
const TARGET = 0.5;
const GIVE_UP_MS = 60_000;

/** What Nest loads only if it is installed. A bundler must be told to leave these alone. */
const NEST_OPTIONAL = ['@nestjs/microservices', '@nestjs/websockets', '@fastify/static', '@fastify/view'];

const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, stdio: ['ignore', 'inherit', 'inherit'] });

function write(folder, files, links) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  for (const [name, target] of Object.entries(links)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    symlinkSync(target, join(folder, name));
  }
}

/** Gives the script of each server by its title. */
function prepare(scratch, peers) {
  const [ours, theirs] = ['tramline', 'nest'].map((name) => join(scratch, name));
  const packages = ['typescript', 'class-validator', 'class-transformer', '@types/node'];
  write(ours, tramlineApp(), {
    'node_modules/tramline': root,
    ...Object.fromEntries(packages.map((name) => [`node_modules/${name}`, join(root, 'node_modules', name)])),
  });
  node(ours, join(root, 'dist/bin.js'), 'build', '--bundle');

  write(theirs, nestApp(), { node_modules: peers });
  node(theirs, join(root, 'node_modules/typescript/bin/tsc'), '--noCheck');
  buildSync({
    absWorkingDir: theirs,
    entryPoints: ['dist/main.js'],
    outfile: 'bundle.mjs',
    bundle: true,
    platform: 'node',
    format: 'esm',
    keepNames: true,
    external: NEST_OPTIONAL,
    banner: { js: "var require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
    logLevel: 'error',
  });
  return {
    'Tramline, bundled': join(ours, 'bundle/main.cjs'),
    'Tramline, not bundled': join(ours, 'dist/main.js'),
    NestJS: join(theirs, 'dist/main.js'),
    'NestJS, bundled': join(theirs, 'bundle.mjs'),
  };
}

async function post(url, body) {
  const headers = { 'content-type': 'application/json' };
  const sent = request(url, { method: 'POST', headers, agent: false }).end(JSON.stringify(body));
  const [response] = await once(sent, 'response');
  return { status: response.statusCode, body: await text(response) };
}

async function firstAnswerMs(script) {
  const env = { ...process.env, NODE_ENV: 'production' };
  const startedAt = performance.now();
  const server = spawn(process.execPath, [script], { env, stdio: ['ignore', 'pipe', 'inherit'], timeout: GIVE_UP_MS });
  const closed = once(server, 'close');
  try {
    const [line] = await Promise.race([once(server.stdout, 'data'), closed]);
    if (!String(line).startsWith('http')) throw new Error(`${script} did not start: ${line}`);
    const url = `${String(line).trim()}/things${RESOURCES - 1}`;
    const answer = await post(url, { name: 'Tea', amount: 2, extra: true });
    const milliseconds = performance.now() - startedAt;

    const refusal = await post(url, { name: '', amount: 2 });
    if (answer.status !== 201 || answer.body !== '{"id":1,"name":"Tea","amount":2}' || refusal.status !== 400) {
      throw new Error(`${script} answered ${JSON.stringify([answer, refusal])}`);
    }
    return milliseconds;
  } finally {
    server.kill();
    await closed;
  }
}

async function main() {
  const options = {
    runs: { type: 'string', default: '15' },
    peers: { type: 'string', default: join(__dirname, 'node_modules') },
  };
  const { runs, peers } = parseArgs({ options }).values;
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'tramline-bench-')));
  try {
    const scripts = Object.entries(prepare(scratch, realpathSync(resolve(peers))));
    const times = scripts.map(() => []);
    // The servers take turns, so that a slow moment hits them all. The first round only fills the disk's cache.
    for (let round = 0; round <= Number(runs); round++) {
      for (const [index, [, script]] of scripts.entries()) times[index].push(await firstAnswerMs(script));
    }
    const medians = times.map((each) => each.slice(1).sort((a, b) => a - b)[Math.floor(Number(runs) / 2)]);

    const { version } = require(join(resolve(peers), '@nestjs/core/package.json'));
    console.log(`\nNode ${process.version}, NestJS ${version} on Express, ${cpus()[0].model}. Median of ${runs}.\n`);
    console.log("| Server | First answer | Bundled Tramline's time over it |\n| --- | --- | --- |");
    for (const [index, [title]] of scripts.entries()) {
      console.log(`| ${title} | ${Math.round(medians[index])} ms | ${(medians[0] / medians[index]).toFixed(2)} |`);
    }
    const isMet = medians[0] / medians[2] <= TARGET;
    console.log(`\nThe target, at most ${TARGET} of NestJS's time, is ${isMet ? 'met' : 'missed'}.`);
    process.exitCode = isMet ? 0 : 1;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

void main();
