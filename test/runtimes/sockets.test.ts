import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { transpileModule } from 'typescript';
import { compilerOptions, link } from '../cli/linked-app';
import { checkout, emptyFolder, userEnv, writeFiles } from '../support/outside';
import { connect, refusalOf } from '../ws/client';
import { commandOf, RUNTIMES } from './runtime-list';

const source = readFileSync(join(__dirname, 'fixtures/sockets/main.ts'), 'utf8');
const options = { ...compilerOptions, module: 'commonjs', lib: undefined, sourceMap: false } as object;

test.each(RUNTIMES)('sockets open, are refused, get topics and close on %s', async (runtime) => {
  const folder = emptyFolder();
  const { outputText } = transpileModule(source, { compilerOptions: options });
  writeFiles(folder, { 'package.json': { type: 'commonjs' }, 'main.js': outputText });
  link(checkout, join(folder, 'node_modules/tramline'));
  const [command, args, env] = commandOf(runtime, 'main.js');
  const child = spawn(command, args, { cwd: folder, env: userEnv(env), stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const url = String((await once(child.stdout, 'data'))[0]).trim();
    const [client, wordy] = [await connect(`${url}/room`), await connect(`${url}/room`)];
    expect(client.headers['x-room']).toBe('lobby');
    expect(await client.ask('say', 'hi')).toEqual({ event: 'said', data: 'hi' });
    expect(await refusalOf(`${url}/room?banned`)).toMatchObject({ status: 403 });
    wordy.send('say', 'x'.repeat(1000));
    expect((await wordy.closed).code).toBe(1009);
    await supertest(url).post('/echo').set({ Connection: 'Upgrade', Upgrade: 'h2c' }).send({ a: 1 }).expect({ a: 1 });
    child.kill('SIGTERM');
    expect((await client.closed).code).toBe(1001);
  } finally {
    child.kill('SIGKILL');
  }
});
