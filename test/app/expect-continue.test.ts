import { Body, Controller, Post, route, Unchecked, UploadedFile, UseGuards, type AppOptions } from 'tramline';
import { filePart, multipart, MULTIPART_TYPE } from '../bodies/multipart';
import { openSocket, serve, until } from '../support/serve';

@Controller()
class Inbox {
  @Post('/json') json(@Body(Unchecked) body: unknown) {
    return body;
  }
  @Post('/upload') @UseGuards(async ({ query }) => 'key' in query) upload(@UploadedFile('a') a: UploadedFile) {
    return a.name;
  }
}
const controllers = [Inbox, route('POST', '/pipe', ({ req }) => req), route('POST', '/unread', () => 'fine')];
const upload = multipart(filePart('a', 'a.txt', 'text')).toString();
const CONTINUE = 'HTTP/1.1 100 Continue\r\n\r\n';

async function announce(path: string, type: string, length: number, options: AppOptions = {}) {
  const { port, app } = await serve({ controllers, ...options });
  const head = `POST ${path} HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Type: ${type}\r\nContent-Length: ${length}\r\n\r\n`;
  return { app, connect: () => openSocket(port, head) };
}

describe.each([
  ['by default', {}],
  ['through a slow filter', { filters: [() => new Promise((resolve) => setTimeout(resolve, 10, 'no'))] }],
])('a refusal comes at once %s', (_, options) => {
  test.each([
    [413, '/json', 'application/json', 2_000_000],
    [403, '/upload', MULTIPART_TYPE, upload.length],
    [404, '/nowhere', 'application/json', 2],
  ])('with %i', async (status, path, type, length) => {
    const text = await (await announce(path, type, length, options)).connect().closed;
    expect(text).toMatch(new RegExp(`^HTTP/1.1 ${status} `));
  });
});

test.each([
  ['/json', 'application/json', '[1]', '[1]'],
  ['/upload?key', MULTIPART_TYPE, upload, 'a.txt'],
  ['/pipe', 'image/png', 'png', 'png'],
  ['/unread', 'image/png', 'png', 'fine'],
])('%s asks for the body, and keeps the connection', async (path, type, body, result) => {
  const { socket, received } = (await announce(path, type, body.length)).connect();
  await until(() => received().startsWith(CONTINUE));
  socket.write(body);
  await until(() => received().includes(result));
  expect(received().slice(CONTINUE.length)).toMatch(/^HTTP\/1.1 200 [^]*keep-alive/);
});

test("the app's own listener decides alone", async () => {
  const { app, connect } = await announce('/json', 'application/json', 2);
  app.server.on('checkContinue', (_req, res) => res.writeHead(417).end());
  expect(await connect().closed).toMatch(/^HTTP\/1.1 417 /);
});
