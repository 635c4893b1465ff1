import { IsString } from 'class-validator';
import { join } from 'node:path';
import { config } from 'tramline/config';
import { otel } from 'tramline/otel';
import { Cron, Every, schedule } from 'tramline/schedule';
import { emptyFolder, writeFiles } from '../support/outside';
import { boot, bootProblems } from '../support/serve';

for (const name of ['croner', 'dotenv', '@opentelemetry/api']) {
  jest.doMock(name, () => {
    throw Object.assign(new Error(`Cannot find module '${name}'`), { code: 'MODULE_NOT_FOUND' });
  });
}

class Env {
  @IsString() NAME: string = 'shop';
}

test('a package that is missing is a problem that names the command', async () => {
  class Digest {
    @Cron('@daily') send() {}
  }
  const folder = emptyFolder();
  writeFiles(folder, { '.env': 'NAME=a' });
  const problems = [
    ...(await bootProblems({ plugins: [schedule(), otel()], providers: [Digest] })),
    ...(await bootProblems({ plugins: [config(Env, { files: [join(folder, '.env')] })] })),
  ];
  expect(problems).toMatchObject(
    ['croner', '@opentelemetry/api', 'dotenv'].map((name) => ({
      code: 'MISSING_PACKAGE',
      fix: `Run: npm install ${name}`,
    })),
  );
});

test('@Every, and settings without a file, need no package', async () => {
  class Rates {
    @Every(60_000) refresh() {}
  }
  const { app } = await boot({ plugins: [schedule(), config(Env, { files: [], env: {} })], providers: [Rates] });
  expect(app.resolve(Env).NAME).toBe('shop');
});
