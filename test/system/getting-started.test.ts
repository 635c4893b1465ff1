import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { checkout, emptyFolder, packTarball, run, startServer, userEnv, writeFiles } from '../support/outside';
import { until } from '../support/serve';

const PAGE_URL = 'http://127.0.0.1:3000';

/** The page's `sh` and `console` blocks are run, with a console's output compared, and its `ts` blocks are saved. */
it('works as docs/getting-started.md says', async () => {
  const page = readFileSync(join(checkout, 'docs/getting-started.md'), 'utf8');
  const [packing, ...blocks] = [...page.matchAll(/^```(\w+)\n([^]*?)^```$/gm)];
  const prefix = emptyFolder();
  const env = { npm_config_prefix: prefix, PATH: join(prefix, 'bin') + delimiter + userEnv().PATH };
  let cwd = emptyFolder();
  let dev: { child: ChildProcess; output(): string } | undefined;
  const compared: string[] = [];

  // This checkout stands in for the clone, and is installed already.
  expect(packing![2]).toBe('npm ci\nnpm pack\n');
  const tarball = await packTarball();
  copyFileSync(tarball, join(cwd, basename(tarball)));

  const shell = (line: string) => {
    const url = [...(dev?.output() ?? '').matchAll(/Listening on ([^,]+)/g)].at(-1)?.[1];
    return run(cwd, 'bash', ['-c', line.replaceAll(PAGE_URL, url ?? PAGE_URL)], env);
  };

  async function follow(line: string) {
    if (line.startsWith('cd ')) cwd = join(cwd, line.slice(3));
    else if (line === 'npm run dev') dev = await startServer(cwd, 'npm', ['run', 'dev'], env);
    else await shell(line);
  }

  async function compare(line: string, expected: string) {
    let printed = '';
    const matches = async () => (printed = (await shell(line).catch(String)).trim()) === expected;
    // After a file is saved, the server takes a moment to restart.
    if (line.startsWith('curl ')) await until(matches, 30_000).catch(() => {});
    else await matches();
    expect(printed).toBe(expected);
    compared.push(line);
  }

  try {
    for (const [, language, text] of blocks) {
      if (language === 'ts') writeFiles(cwd, { [/^\/\/ (.+)/.exec(text!)![1]!]: text! });
      else if (language === 'sh') for (const line of text!.trim().split('\n')) await follow(line);
      else {
        for (const exchange of text!.split(/^\$ /m).slice(1)) {
          const [line, ...output] = exchange.trim().split('\n');
          await compare(line!, output.join('\n'));
        }
      }
    }
  } finally {
    if (dev) {
      process.kill(-dev.child.pid!, 'SIGINT');
      await once(dev.child, 'close');
    }
  }
  expect(compared).toHaveLength(page.match(/^\$ /gm)!.length);
});
