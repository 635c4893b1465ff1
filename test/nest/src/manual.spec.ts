import assert from 'node:assert/strict';
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { promisify } from 'node:util';

type Files = Record<string, string>;

const page = readFileSync('../../../docs/coming-from-nestjs.md', 'utf8');
const steps = page
  .split(/^## /m)
  .map((section) => [...section.matchAll(/^```diff\n([^]*?)^```/gm)].map(([, diff]) => diff).join(''))
  .filter(Boolean);

function applyStep(files: Files, step: string, [from, to]: '-+' | '+-'): Files {
  const changed = { ...files };
  for (const part of step.split(/^--- /m).slice(1)) {
    const [name, ...lines] = part.split(/(?<=\n)/);
    for (const hunk of lines.join('').split('@@\n')) {
      const without = (sign: string) =>
        hunk
          .split(/(?<=\n)/)
          .filter((line) => line[0] !== sign)
          .map((line) => line.slice(1))
          .join('');
      const text = changed[name!.trim()]!;
      assert.equal(text.split(without(to!)).length, 2, `${name} should have this once:\n${without(to!)}`);
      changed[name!.trim()] = text.replace(without(to!), without(from!));
    }
  }
  return changed;
}

async function responsesOf(main: string) {
  const child = fork(main, { execArgv: [], stdio: ['ignore', 'pipe', 'inherit', 'ipc'] });
  const output = child.stdout!.toArray();
  const responses = [];
  try {
    const [url] = await Promise.race([once(child, 'message'), output.then((lines) => assert.fail(lines.join('')))]);
    const post = (role: string, note: object) => ({
      method: 'POST',
      headers: { 'content-type': 'application/json', 'x-role': role },
      body: JSON.stringify(note),
    });
    const writes = [
      post('reader', { text: 'a' }),
      post('editor', { text: 'far too long' }),
      post('editor', { text: 'b', extra: 1 }),
    ];
    for (const [path, init] of [...writes.map((each) => ['', each]), ['/1'], ['/2'], ['/1', { method: 'PUT' }]] as [
      string,
      RequestInit?,
    ][]) {
      const response = await fetch(`${url}/api/notes${path}`, init);
      responses.push([response.status, await response.json()]);
    }
  } finally {
    child.kill();
  }
  assert.doesNotMatch((await output).join(''), /WARN|ERROR/);
  return responses;
}

test("each step of the manual compiles, keeps the app's responses, and can be undone", async () => {
  const names = readdirSync('../manual-app/src').map((name) => `src/${name}`);
  const stages: Files[] = [
    Object.fromEntries(names.map((name) => [name, readFileSync(`../manual-app/${name}`, 'utf8')])),
  ];
  for (const step of steps) {
    stages.push(applyStep(stages.at(-1)!, step, '-+'));
    assert.deepEqual(applyStep(stages.at(-1)!, step, '+-'), stages.at(-2));
  }
  assert.equal(stages.length, 4);

  stages.forEach((files, index) => {
    mkdirSync(`dist/manual/${index}/src`, { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(`dist/manual/${index}/${name}`, text);
  });
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const compilerOptions = {
    module: 'nodenext',
    target: 'es2023',
    strict: true,
    skipLibCheck: true,
    types: ['node'],
    ...decorators,
  };
  writeFileSync('dist/manual/tsconfig.json', JSON.stringify({ compilerOptions }));
  const tsc = ['../../../node_modules/typescript/bin/tsc', '-p', 'dist/manual'];
  await promisify(execFile)(process.execPath, tsc).catch(({ stdout }) => assert.fail(stdout));

  const [before, ...after] = await Promise.all(
    stages.map((_, index) => responsesOf(`dist/manual/${index}/src/main.js`)),
  );
  assert.deepEqual(
    before!.map(([status]) => status),
    [403, 400, 201, 200, 404, 404],
  );
  for (const responses of after) assert.deepEqual(responses, before);
});
