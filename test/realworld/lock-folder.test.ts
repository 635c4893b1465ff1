import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { EmbeddedDatabase } from '../../samples/realworld/src/database/embedded-database';
import { lockFolder } from '../../samples/realworld/src/database/lock-folder';
import { checkout, emptyFolder } from '../support/outside';

it('has one holder at a time, however long its path', async () => {
  const folder = join(emptyFolder(), 'long'.repeat(40));
  mkdirSync(folder);
  const unlock = await lockFolder(folder);
  await expect(lockFolder(folder)).rejects.toThrow('Another process is using');
  await unlock();
  const unlockAgain = await lockFolder(folder);
  await unlockAgain();
  expect(readdirSync(folder)).toEqual([]);
});

it('is never given to two that ask together', async () => {
  const folder = emptyFolder();
  const results = await Promise.allSettled(Array.from({ length: 8 }, () => lockFolder(folder)));
  const unlocks = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  await Promise.all(unlocks.map((unlock) => unlock()));
  expect(unlocks.length).toBeLessThanOrEqual(1);
});

it('keeps the database from a second process, until the first is killed', async () => {
  const folder = emptyFolder();
  const script = `require('./samples/realworld/src/database/lock-folder.ts')
    .lockFolder(process.argv[1]).then(() => { console.log('locked'); process.stdin.resume(); })`;
  const holder = spawn(process.execPath, ['--require', 'tsx/cjs', '-e', script, folder], { cwd: checkout });
  const exited = once(holder, 'exit');
  try {
    await once(holder.stdout, 'data');
    await expect(EmbeddedDatabase.open(folder)).rejects.toThrow('Another process is using');
  } finally {
    holder.kill('SIGKILL');
    await exited;
  }
  const unlock = await lockFolder(folder);
  await unlock();
  expect(readdirSync(folder)).toEqual([]);
});
