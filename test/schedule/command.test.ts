import { join } from 'node:path';
import { link, linkedApp, tramline } from '../cli/linked-app';
import { checkout, writeFiles } from '../support/outside';

test('a generated job and configuration compile, and routes lists the jobs without the variables', async () => {
  const root = linkedApp({
    'src/app.ts': `
      import { IsString } from 'class-validator';
      import { defineApp, route } from 'tramline';
      import { config } from 'tramline/config';
      import { Every, schedule } from 'tramline/schedule';
      import { ServerConfig } from './config/server.config';
      import { NightlyDigestJob } from './jobs/nightly-digest.job';
      class Secrets { @IsString() UNSET_SECRET!: string; }
      class Rates { @Every(60_000) refresh() {} }
      export default defineApp({
        plugins: [config(ServerConfig), config(Secrets, { files: ['absent.env'] }), schedule()],
        providers: [NightlyDigestJob, Rates],
        controllers: [route('GET', '/', () => 'ok')],
      });`,
  });
  link(join(checkout, 'node_modules/class-validator'), join(root, 'node_modules/class-validator'));
  writeFiles(root, { '.env': 'PORT=80\nLOG_LEVEL debug\n' });
  const generated = await Promise.all([
    tramline(root, ['g', 'job', 'nightly-digest']),
    tramline(root, ['g', 'config', 'server']),
  ]);
  expect(generated.map(({ status }) => status)).toEqual([0, 0]);

  const { status, stdout, stderr } = await tramline(root, ['routes']);
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.stringMatching(
      /Jobs:\n +NightlyDigestJob\.run +0 3 \* \* \* in UTC\n +Rates\.refresh +every 60000 ms\n/,
    ),
  });
  expect(stderr).toContain('DOUBTFUL_ENV_LINE in .env, line 2');
}, 120_000);

test('check finds a mistake in the configuration class, which would stop the boot', async () => {
  const root = linkedApp({
    'src/app.ts': `
      import { defineApp } from 'tramline';
      import { config } from 'tramline/config';
      class NoRules { PORT = 3000; }
      export default defineApp({ plugins: [config(NoRules)] });`,
  });
  const { status, stdout, stderr } = await tramline(root, ['check']);
  expect([status, stdout + stderr]).toEqual([
    1,
    expect.stringContaining('DTO_WITHOUT_RULES in plugin config(NoRules)'),
  ]);
}, 120_000);
