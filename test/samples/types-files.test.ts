import { join } from 'node:path';
import { attempt, checkout } from '../support/outside';

test.each(['blog', 'realworld', 'web'])(
  'the committed tramline.gen.ts of the %s sample is fresh',
  async (sample) => {
    const cli = join(checkout, 'dist/bin.js');
    const outcome = await attempt(join(checkout, 'samples', sample), process.execPath, [cli, 'types', '--check']);
    expect(outcome).toMatchObject({ status: 0, stderr: '' });
  },
  120_000,
);
