import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import supertest from 'supertest';
import { attempt, emptyFolder, packTarball, run, startServer, userEnv, writeFiles } from '../support/outside';
import { until } from '../support/serve';

const GENERATED = [
  'resource OrderItem',
  'resource user',
  'resource post --parent user',
  'controller report',
  'service mailer',
  'middleware audit',
  'guard signed-in',
  'interceptor timing',
  'filter plain',
  'dto sign-up',
];

/** Uses each generated part the way that the command says to. */
const usingTheParts = (js: string) => `
  import { Body, Controller, Get, Post, UseFilters, UseGuards, UseInterceptors, UseMiddleware } from 'tramline';
  import { SignUpDto } from './dtos/sign-up.dto${js}';
  import { PlainFilter } from './filters/plain.filter${js}';
  import { SignedInGuard } from './guards/signed-in.guard${js}';
  import { TimingInterceptor } from './interceptors/timing.interceptor${js}';
  import { AuditMiddleware } from './middleware/audit.middleware${js}';
  import { MailerService } from './services/mailer.service${js}';

  @Controller('/parts') @UseMiddleware(AuditMiddleware) @UseInterceptors(TimingInterceptor) @UseFilters(PlainFilter)
  export class Parts {
    constructor(private readonly service: MailerService) {}
    @Post() create(@Body() body: SignUpDto) { return { ...body, by: this.service.constructor.name }; }
    @Get() @UseGuards(SignedInGuard) secret() {}
  }`;

let tarball: string;
let tools: string;
/** A copy apart from the apps' own, with no TypeScript beside it. */
let outer: string;

beforeAll(async () => {
  tarball = await packTarball();
  tools = emptyFolder('tramline tools ');
  writeFiles(tools, { 'package.json': { private: true } });
  await run(tools, 'npm', ['install', tarball, 'npm@10']);
  outer = join(tools, 'node_modules/.bin/tramline');
});

describe.each([
  { type: 'CommonJS', flags: [], js: '', typescript: 6 },
  { type: 'ESM', flags: ['--esm'], js: '.js', typescript: 7 },
])('a new $type app', ({ flags, js, typescript }) => {
  let root: string;

  beforeAll(async () => {
    const folder = emptyFolder('tramline apps ');
    root = join(folder, 'my shop');
    await run(folder, outer, ['new', 'my shop', ...flags]);
    for (const line of GENERATED) await run(root, outer, ['generate', ...line.split(' ')]);
    writeFiles(root, { 'src/parts.controller.ts': usingTheParts(js) });
  });

  it('has taken nothing named tramline from a registry', () => {
    const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
    const ours = Object.entries<any>(packages).filter(([path]) => /(tramline|@tramline\/[^/]+)$/.test(path));
    const sources = ours.map(([, { inBundle, resolved }]) => (inBundle ? 'bundled' : resolved.split('/')[0]));
    expect(new Set(sources)).toEqual(new Set(['file:vendor', 'bundled']));
  });

  it('passes its own and the generated tests, without a warning', async () => {
    const { status, stderr } = await attempt(root, 'npm', ['test', '--', '--runInBand']);
    expect(stderr).toMatch(/Test Suites: 5 passed, 5 total/);
    expect(stderr).not.toMatch(/warn/i);
    expect(status).toBe(0);
  });

  it('builds, starts, serves all that was generated, and ends on SIGTERM', async () => {
    await run(root, 'npm', ['run', 'build']);
    const { url, child, output } = await startServer(root, 'npm', ['start']);
    const http = supertest(url);

    await http.get('/greetings').expect(200, { message: 'Hello, world!' });
    await http.post('/order-items').send({ name: 'Tea' }).expect(201, { id: 1, name: 'Tea' });
    await http.delete('/order-items/1').expect(204);
    await http.get('/order-items/1').expect(404);
    await http.post('/users/7/posts').send({ name: 'Hi' }).expect(201, { id: 1, userId: 7, name: 'Hi' });
    await http.get('/users/8/posts/1').expect(404);
    await http.get('/reports').expect(200, []);
    await http
      .post('/parts')
      .send({ name: 'Ada' })
      .expect('Server-Timing', /^handler;dur=/)
      .expect(200, { name: 'Ada', by: 'MailerService' });
    await http.get('/parts').expect(403, { status: 403, message: 'Forbidden' });
    await http.get('/livez').expect(200);
    await http.get('/docs').redirects(1).expect(200).expect('Content-Type', /html/);

    process.kill(-child.pid!, 'SIGTERM');
    await once(child, 'close');
    await expect(fetch(url)).rejects.toThrow();
    expect(output()).not.toMatch(/warn/i);
  });

  describe(`with TypeScript ${typescript}`, () => {
    beforeAll(async () => {
      if (typescript === 6) return;
      // ts-jest does not accept version 7.
      await run(root, 'npm', ['install', '--save-dev', '--force', `typescript@${typescript}`]);
      rmSync(join(root, 'dist'), { recursive: true, force: true });
    });

    it('is inspected by its own copy, whichever was called', async () => {
      expect(await run(root, 'node_modules/.bin/tsc', ['--version'])).toContain(`Version ${typescript}.`);
      expect(await run(root, outer, ['routes'])).toMatch(/^GET +\/parts +Parts.secret +SignedInGuard$/m);

      const { info, paths } = JSON.parse(await run(root, outer, ['openapi']));
      expect(info).toEqual({ title: 'my-shop', version: '0.1.0' });
      expect(paths['/order-items'].post.responses).toHaveProperty('201');
    });

    it('follows edits under dev, and keeps the last good server through a compile error', async () => {
      const { child, output } = await startServer(root, outer, ['dev']);
      const latestUrl = () => [...output().matchAll(/Listening on ([^,]+)/g)].at(-1)?.[1];
      const get = (path: string) => fetch(latestUrl() + path).then((response) => response.text(), String);
      const service = 'src/greetings/greetings.service.ts';
      const source = readFileSync(join(root, service), 'utf8');
      try {
        writeFiles(root, { [service]: source.replace('`Hello, ${name}!`', '42') });
        await until(() => output().includes('The last good server is still up'), 60_000);
        expect(output()).toMatch(/greetings.service.ts.*TS2322/);
        expect(await get('/greetings')).toContain('Hello, world!');

        rmSync(join(root, 'src/reports'), { recursive: true });
        writeFiles(root, { [service]: source.replace('Hello', 'Welcome') });
        await until(async () => (await get('/greetings')).includes('Welcome, world!'), 60_000);
        expect(await get('/reports')).toContain('Not Found');
      } finally {
        child.kill();
      }
      // The compiler and the server share the command's stderr, so it closes only once they have ended too.
      expect(await once(child, 'close')).toEqual([0, null]);
    });
  });
});

it('scaffolds through npx, on npm 10', async () => {
  const folder = emptyFolder('tramline npx ');
  const bins = emptyFolder();
  for (const name of ['npm', 'npx']) symlinkSync(join(tools, 'node_modules/.bin', name), join(bins, name));
  const env = { PATH: bins + delimiter + userEnv().PATH };
  expect(await run(folder, 'npm', ['--version'], env)).toMatch(/^10\./);

  await run(folder, 'npx', ['--yes', '--package', tarball, 'tramline', 'new', 'shop'], env);
  expect(existsSync(join(folder, 'shop/.gitignore'))).toBe(true);
  expect(await run(join(folder, 'shop'), outer, ['check'])).toContain('No problems');
});
