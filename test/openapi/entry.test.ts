import { IsInt } from 'class-validator';
import { Body, Controller, group, Post, type Context } from 'tramline';
import * as entryPoint from 'tramline/openapi';
import { echo } from '../support/routes';
import { bootProblems, serve } from '../support/serve';
import { documented } from './document';

const { openapi } = entryPoint;
const about = { title: 'Shop', version: '1.2.3' };

test('the entry point exports these names and no others', () => {
  expect(Object.keys(entryPoint).sort().join(' ')).toBe(
    'ApiDeprecated ApiHidden ApiOperation ApiProperty ApiResponse ApiSecurity ApiTags openapi',
  );
});

test('the document has what the options say', async () => {
  const servers = [{ url: '/v1', description: 'Behind the gateway' }];
  const { document } = await documented({}, { ...about, description: 'Tea.', servers });
  expect(document).toMatchObject({ openapi: '3.1.0', info: { ...about, description: 'Tea.' }, servers, paths: {} });
});

test('it is built once for each table', async () => {
  let built = 0;
  class Counted {
    @IsInt() count: number = 1;
    constructor() {
      built++;
    }
  }
  @Controller()
  class Counts {
    @Post() add(@Body() _counted: Counted) {}
  }
  const entry = openapi(about);
  const { app, http } = await serve({ controllers: [Counts, entry] });
  const paths = async () => Object.keys((await http.get('/openapi.json').expect('Content-Type', /json/)).body.paths);
  expect(await paths()).toEqual(['/']);
  const afterFirst = built;
  await paths();
  expect(built).toBe(afterFirst);

  await app.update({ controllers: [echo('/new'), entry] });
  expect(await paths()).toEqual(['/new']);
});

test.each(['/api/internal/docs', '/api/internal/docs/', '/api/internal/docs?from=/'])(
  'every link of the page at %s leads to a file of this server',
  async (path) => {
    const { url } = await serve({
      prefix: '/api',
      controllers: [group({ path: '/internal', controllers: [openapi(about)] })],
    });
    const page = await (await fetch(url + path)).text();
    const links = [...page.matchAll(/(?:href|src)="(.*?)"/g)].map(([, link]) => new URL(link, url + path));
    expect(links.map(({ origin }) => origin)).toEqual(Array(5).fill(url));
    const answers = await Promise.all(links.map((link) => fetch(link, { method: 'HEAD' })));
    expect(answers.map(({ headers }) => headers.get('content-type')!.split(';')[0])).toEqual([
      'image/png',
      'text/css',
      'application/json',
      'text/javascript',
      'text/javascript',
    ]);
  },
);

test("the package's other files are not served, and the app may have routes beside the page's", async () => {
  const { http } = await serve({ controllers: [openapi(about), echo('/docs/guide')] });
  await http.get('/docs/index.html').expect(404);
  await http.get('/docs/package.json').expect(404);
  await http.get('/docs/guide').expect(200);
});

test('the title stays text', async () => {
  const { http } = await serve({ controllers: [openapi({ ...about, title: '</title><b>Tom & Jerry' })] });
  expect((await http.get('/docs')).text).toContain('<title>&#60;/title&#62;&#60;b&#62;Tom &#38; Jerry</title>');
});

test('page: false leaves only the document', async () => {
  const { app } = await serve({ controllers: [openapi({ ...about, page: false })] });
  expect(app.routes().map(({ path }) => path)).toEqual(['/openapi.json']);
});

test("its steps cover the page and the document, and it can skip the app's", async () => {
  const refuseAll = () => false;
  const isStaff = (ctx: Context) => ctx.req.get('x-staff') === 'yes';
  const { http } = await serve({
    guards: [refuseAll],
    controllers: [openapi({ ...about, skip: [refuseAll], guards: [isStaff] })],
  });
  for (const path of ['/openapi.json', '/docs', '/docs/start.js', '/docs/swagger-ui.css']) {
    await http.get(path).expect(403);
    await http.get(path).set('x-staff', 'yes').expect(200);
  }
});

test('bad options stop the boot', async () => {
  const problems = await bootProblems({
    controllers: [openapi({ version: 1, servers: ['/v1'], security: 'jwt' } as never)],
  });
  expect(problems.map(({ code, message }) => `${code}: ${message}`)).toEqual([
    'BAD_OPTION: title is undefined.',
    'BAD_OPTION: version is 1.',
    "BAD_OPTION: servers is [ '/v1' ].",
    "BAD_OPTION: security is 'jwt'.",
  ]);
});

test('an unknown option stops the boot, and is reported once', async () => {
  const problems = await bootProblems({ controllers: [openapi({ ...about, gaurds: [] } as never)] });
  expect(problems).toMatchObject([
    { code: 'UNKNOWN_OPTION', where: 'openapi()', fix: expect.stringContaining('guards') },
  ]);
});
