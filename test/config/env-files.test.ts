import { IsInt, IsOptional, IsString } from 'class-validator';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { config } from 'tramline/config';
import { checkout, emptyFolder, run } from '../support/outside';
import { boot, bootProblems } from '../support/serve';

class Env {
  @IsInt() PORT: number;
  @IsString() NAME: string;
  @IsOptional() @IsString() KEY?: string;
}

const CLEAN = 'PORT=80\nNAME=Zoë Å\n';

function saved(content: string | Buffer) {
  const file = join(emptyFolder(), '.env');
  writeFileSync(file, content);
  return file;
}

async function read(files: string[], env = {}) {
  const { app, logs } = await boot({ plugins: [config(Env, { files, env })] });
  return { env: app.resolve(Env), logs };
}

test.each<[string, string | Buffer]>([
  ['a byte order mark', `\uFEFF${CLEAN}`],
  ['two joined files with marks', '\uFEFFPORT=80\n\uFEFFNAME=Zoë Å'],
  ['UTF-16 from Windows', Buffer.from(`\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['quotes', `PORT="80"\r\nNAME='Zoë Å'\r\n`],
  ['export', 'export PORT=80\nexport \tNAME="Zoë Å"'],
  ['spaces and tabs', '  PORT = 80  \n   \n\tNAME\t=\t"Zoë Å" \n\n'],
  ['comments', '# It\'s the port\nPORT=80 # http\n  # NAME=other\nNAME="Zoë Å"# hers'],
  ['a comment in Latin-1', Buffer.concat([Buffer.from('# café\n', 'latin1'), Buffer.from(CLEAN)])],
  ['a variable that is set twice', `PORT=1\n${CLEAN}`],
])('a file with %s reads like a clean one', async (_, content) => {
  expect(await read([saved(content)])).toEqual({ env: { PORT: 80, NAME: 'Zoë Å' }, logs: [] });
});

test.each([
  ['"first\r\nsecond line"', 'first\nsecond line'],
  ['"first\\nsecond"', 'first\nsecond'],
  ["'a#b ${c} \\n'", 'a#b ${c} \\n'],
  ['a=b==', 'a=b=='],
  ['{"a": "b"}', '{"a": "b"}'],
])('the value %j is kept whole', async (written, KEY) => {
  expect(await read([saved(`KEY=${written}\n${CLEAN}`)])).toMatchObject({ env: { KEY, PORT: 80 }, logs: [] });
});

test.each([
  ['KEY hunter2', 'skipped'],
  ['set KEY=hunter2', 'skipped'],
  ['KEY=hunter2#7', 'ends at its #'],
  ['KEY=#hunter2', 'ends at its #'],
  ['KEY="hunter2', 'quote'],
  ['KEY=“hunter2”', 'quote'],
  ['KEY="hunter2${USER}"', 'not expanded'],
])('the line %s gets a warning, which does not show it', async (line, words) => {
  const { logs } = await read([saved(`OTHER="a\nb"\n${line}\n${CLEAN}`)]);
  expect(logs).toMatchObject([{ level: 'warn', code: 'DOUBTFUL_ENV_LINE', message: expect.stringContaining(words) }]);
  expect(logs[0].message).toContain('.env, line 3');
  expect(logs[0].message).not.toContain('hunter2');
});

test('env wins over the files, and the first file over the next', async () => {
  const files = [saved('NAME=first\nKEY=first'), saved('PORT=2\nNAME=second\nKEY=second')];
  expect((await read(files, { KEY: 'env', NAME: undefined })).env).toEqual({ PORT: 2, NAME: 'first', KEY: 'env' });
});

test('each file that cannot be read is a problem that says why', async () => {
  const files = [
    join(emptyFolder(), 'absent.env'),
    emptyFolder(),
    saved(Buffer.from(CLEAN, 'latin1')),
    saved(Buffer.concat([Buffer.from(CLEAN), Buffer.from('KEY=1\r\n', 'utf16le')])),
  ];
  expect(await bootProblems({ plugins: [config(Env, { files })] })).toMatchObject(
    ['There is no file', 'EISDIR', 'value of NAME is not UTF-8', 'mixes the two'].map((words, index) => ({
      code: 'BAD_ENV_FILE',
      where: files[index],
      message: expect.stringContaining(words),
    })),
  );
});

test('by default it reads the .env of the working folder, if that is a file', async () => {
  const script = `
    const from = require('node:module').createRequire(${JSON.stringify(join(checkout, 'package.json'))});
    const [{ createApp, token }, { config }, { z }] = ['tramline', 'tramline/config', 'zod'].map((name) => from(name));
    const Env = token('Env');
    (async () => {
      for (const folder of process.argv.slice(1)) {
        process.chdir(folder);
        const app = await createApp({ plugins: [config(z.object({ TRAM: z.string().default('none') }), { provide: Env })] });
        console.log(app.resolve(Env).TRAM);
        await app.close();
      }
    })();`;
  const [withFile, without, withFolder] = [join(saved('TRAM=12'), '..'), emptyFolder(), emptyFolder()];
  mkdirSync(join(withFolder, '.env'));
  expect(await run(without, process.execPath, ['-e', script, withFile, without, withFolder])).toBe('12\nnone\nnone\n');
});
