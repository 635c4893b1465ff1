import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startServer } from '../support/outside';
import { until } from '../support/serve';
import { appWith } from './built-app';
import { bin, refusal, tramline } from './linked-app';

const MAIN = `
  const { GREETING, REAL } = process.env;
  console.log('http://127.0.0.1:1 has', GREETING, REAL, require('node:inspector').url());`;

it('gives the app its .env under the real variables, follows that file, and opens the app to a debugger', async () => {
  const root = appWith({}, { 'src/main.ts': MAIN });
  const save = (content: string | Buffer) => writeFileSync(join(root, '.env'), content);
  save(Buffer.from('\uFEFFexport GREETING="grüß dich"\r\nREAL=file\r\n', 'utf16le'));

  const { child, output } = await startServer(root, process.execPath, [bin, 'dev', '--inspect=0'], { REAL: 'real' });
  const prints = (text: string) => until(() => output().includes(text), 60_000);
  await prints('has grüß dich real ws://127.0.0.1:');
  expect(output().match(/Debugger listening/g)).toHaveLength(1);

  save('GREETING=second\nhunter2\n');
  await prints('has second real ws://');
  expect(output()).toContain('Line 2 of .env is skipped');
  expect(output()).not.toContain('hunter2');

  save(Buffer.from('GREETING=grüß', 'latin1'));
  await prints('The value of GREETING is in another encoding');
  rmSync(join(root, '.env'));
  await prints('has undefined real');

  child.kill();
  expect(await once(child, 'close')).toEqual([0, null]);
}, 180_000);

it.each(['--inspect=80', '--inspect-brk=localhost:99999', '--inspect=a b'])('refuses %s', async (flag) => {
  expect(await tramline(appWith({}, {}), ['dev', flag])).toEqual(refusal('Give [host:]port'));
});
