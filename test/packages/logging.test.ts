import morgan from 'morgan';
import { pinoHttp } from 'pino-http';
import { route } from 'tramline';
import { serve, until } from '../support/serve';

const controllers = [
  route('GET', '/stops/:id', ({ params }) => params),
  route('GET', '/broken', () => Promise.reject(new Error('boom'))),
];

function sink() {
  const lines: string[] = [];
  return { lines, write: (line: string) => void lines.push(line.trim()) };
}

test('morgan logs the status, length and time of answers, 404s and faults', async () => {
  const stream = sink();
  const { http } = await serve({ middleware: [morgan('tiny', { stream })], controllers });
  for (const path of ['/stops/7?a=1', '/nope', '/broken']) await http.get(path);
  await until(() => stream.lines.length === 3);
  expect(stream.lines).toEqual([
    expect.stringMatching(/^GET \/stops\/7\?a=1 200 10 - [\d.]+ ms$/),
    expect.stringMatching(/^GET \/nope 404 \d+ - [\d.]+ ms$/),
    expect.stringMatching(/^GET \/broken 500 \d+ - [\d.]+ ms$/),
  ]);
});

describe('pino-http', () => {
  test("logs the answer's status and headers, and gives handlers req.log", async () => {
    const stream = sink();
    const noting = route('GET', '/', ({ req }) => (req.log.info('inside'), { ok: true }));
    const { http } = await serve({ middleware: [pinoHttp({}, stream)], controllers: [noting] });
    await http.get('/').expect(200);
    await until(() => stream.lines.length === 2);
    const headers = { 'content-type': expect.stringContaining('application/json') };
    expect(stream.lines.map((line) => JSON.parse(line))).toMatchObject([
      { msg: 'inside', req: { url: '/' } },
      { msg: 'request completed', res: { statusCode: 200, headers } },
    ]);
  });

  test("has its request id in a 500's body, and in the line that explains it", async () => {
    const stream = sink();
    const middleware = [pinoHttp({ genReqId: () => 'request-41' }, stream)];
    const { http, logs } = await serve({ middleware, controllers });
    await http.get('/broken').expect(500, /request-41/);
    await until(() => stream.lines.length === 1);
    expect(JSON.parse(stream.lines[0])).toMatchObject({ req: { id: 'request-41' }, res: { statusCode: 500 } });
    expect(Object.values(logs[0])).toContain('request-41');
  });
});
