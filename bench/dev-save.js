// Measures the time from saving a file to the new response under `tramline dev`, with 100 controllers and 300 types:
// in a new app that has grown, and in one whose results are inferred and whose saved type ten folders use.
//
//   node bench/dev-save.js [saves of each kind]
//
// Build first. The app's packages are links into this checkout.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } = require('node:fs');
const { cpus, tmpdir } = require('node:os');
const { join } = require('node:path');
const { createInterface } = require('node:readline');
const { setTimeout: sleep } = require('node:timers/promises');
const typedApp = require('./harness/typed-app');

const CHECKOUT = join(__dirname, '..');
const BIN = join(CHECKOUT, 'dist/bin.js');
const CONTROLLERS = 100;
const SAVES = Number(process.argv[2] ?? 9);
const TARGET_MS = 2000;

const model = (n, field = 'extra') => `import { Length } from 'class-validator';

export class NewItem${n} {
  @Length(1, 100) name!: string;
  @Length(1, 1000) note?: string;
}
export type State${n} = { kind: 'open'; since: Date } | { kind: 'done'; by: string };
export interface Item${n} { id: number; name: string; tags: string[]; state: State${n}; ${field}?: number }
`;

const controller = (n, name = 'first') => `import { Body, Controller, Get, Injectable, Param, Post } from 'tramline';
import { NewItem${n}, type Item${n} } from './model';

@Injectable()
export class Store${n} {
  find(id: number): Item${n} {
    const fields = Object.fromEntries(Array.from({ length: 100 }, (_, index) => ['field' + index, index]));
    return { ...fields, id, name: '${name}', tags: [], state: { kind: 'done', by: 'Ada' } };
  }
}

@Controller('/items${n}')
export class Items${n} {
  constructor(private readonly store: Store${n}) {}
  @Get() list(): Item${n}[] { return [this.store.find(1)]; }
  @Get('/:id') get(@Param('id') id: number): Item${n} { return this.store.find(id); }
  @Post() add(@Body() item: NewItem${n}): Item${n} { return { ...this.store.find(1), ...item }; }
}
`;

function writeApp(folder) {
  execFileSync(process.execPath, [BIN, 'new', 'app', '--no-install', '--from', CHECKOUT], { cwd: folder });
  const root = join(folder, 'app');
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(CHECKOUT, join(root, 'node_modules/tramline'));
  for (const name of ['typescript', 'class-validator', '@types']) {
    symlinkSync(join(CHECKOUT, 'node_modules', name), join(root, 'node_modules', name));
  }
  for (let n = 0; n < CONTROLLERS; n++) {
    mkdirSync(join(root, `src/items${n}`));
    writeFileSync(join(root, `src/items${n}/model.ts`), model(n));
    writeFileSync(join(root, `src/items${n}/items.controller.ts`), controller(n));
  }
  return root;
}

/** Each kind of save has a file, its content for the nth save, and what the response at `path` then holds. */
async function measure(root, path, firstText, kinds) {
  const env = { ...process.env, PORT: '0', HOST: '127.0.0.1' };
  const dev = spawn(process.execPath, [BIN, 'dev'], { cwd: root, env, stdio: 'pipe', timeout: 600_000 });
  const closed = once(dev, 'close');
  let log = '';
  dev.stderr.on('data', (chunk) => (log += chunk));
  const lines = createInterface({ input: dev.stdout })[Symbol.asyncIterator]();

  // The very next server must have the change, so a second restart or a stale one fails the run.
  async function answers(text) {
    const url = /http:[^,]+/.exec((await lines.next()).value)?.[0];
    const answer = url && (await (await fetch(`${url}${path}`)).text());
    if (!answer?.includes(text)) throw new Error(`No "${text}" in ${answer}:\n${log}`);
  }

  async function timeSaves({ what, file, contentOf, textOf }) {
    const times = [];
    for (let save = 0; save < SAVES; save++) {
      await sleep(1000);
      const savedAt = performance.now();
      writeFileSync(join(root, 'src', file), contentOf(save));
      await answers(textOf(save));
      times.push(Math.round(performance.now() - savedAt));
    }
    const median = times.sort((a, b) => a - b)[SAVES >> 1];
    const verdict = `${median < TARGET_MS ? 'under' : 'OVER'} the target of ${TARGET_MS} ms`;
    console.log(`${what}: median ${median} ms (${times[0]} to ${times.at(-1)}, ${SAVES} saves), ${verdict}`);
  }

  try {
    await answers(firstText);
    for (const kind of kinds) await timeSaves(kind);
  } finally {
    dev.kill();
    await closed;
  }
}

async function main() {
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
  const folder = mkdtempSync(join(tmpdir(), 'tramline-bench-'));
  try {
    await measure(writeApp(folder), '/items7/1', 'first', [
      {
        what: "A method's body",
        file: 'items7/items.controller.ts',
        contentOf: (n) => controller(7, `field${n}`),
        textOf: (n) => `:"field${n}"`,
      },
      {
        what: 'A type',
        file: 'items7/model.ts',
        contentOf: (n) => model(7, `field${n}`),
        textOf: (n) => `"field${n}":`,
      },
    ]);
    await measure(typedApp.writeApp(join(folder, 'inferred'), CONTROLLERS), '/things0/1', '"title"', [
      {
        what: 'A type that inferred results use',
        file: 'things0/models.ts',
        contentOf: (n) => typedApp.modelsOf(0, `added${n}`),
        textOf: (n) => `"added${n}":`,
      },
    ]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
