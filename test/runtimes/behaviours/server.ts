import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { WebSocket } from 'ws';
import { emptyFolder } from '../../support/outside';
import { openSocket, until } from '../../support/serve';
import type { Runtime } from '../runtime-list';
import { startApp, WAIT_MS, type TestApp } from '../test-app';

const head = (line: string, ...headers: string[]) => [`${line} HTTP/1.1`, 'Host: a', ...headers, '', ''].join('\r\n');

export function connections(app: () => TestApp) {
  test('pipelined requests are answered in order', async () => {
    const requests = head('GET /chain/scope/one') + head('GET /routing/words/two', 'Connection: close');
    expect(await openSocket(app().port, requests).closed).toMatch(/\r\n\r\none[^]*\r\n\r\ntwo$/);
  });

  test('100 Continue is sent only for a body that will be read', async () => {
    const asking = (length: number) =>
      head('POST /input/pet', 'Expect: 100-continue', 'Content-Type: application/json', `Content-Length: ${length}`);
    const refused = openSocket(app().port, asking(5000));
    await until(refused.received, WAIT_MS);
    expect(refused.received()).toMatch(/^HTTP\/1.1 413/);

    const taken = openSocket(app().port, asking(22));
    await until(() => taken.received().startsWith('HTTP/1.1 100'), WAIT_MS);
    taken.socket.write('{"name":"Rex","age":3}');
    await until(() => taken.received().includes('Rex'), WAIT_MS);
  });

  test.each([
    [400, 'NOT HTTP\r\n\r\n'],
    [431, head('GET /livez', `Large: ${'a'.repeat(100_000)}`)],
  ])('what cannot be parsed is %i', async (status, request) => {
    expect(await openSocket(app().port, request).closed).toMatch(
      new RegExp(`^HTTP/1.1 ${status}[^]*"status":${status}`),
    );
  });

  test('a library can take an upgrade from app.server', async () => {
    const socket = new WebSocket(app().url.replace('http', 'ws'));
    await once(socket, 'open');
    socket.send('hello');
    expect(String(await once(socket, 'message'))).toContain('hello');
    socket.terminate();
  });
}

export function limits(runtime: Runtime) {
  const startWith = (given: object) => startApp(runtime, { LIMITS: JSON.stringify(given) });

  test('a client that never finishes its headers or its body gets 408', async () => {
    const { port } = await startWith({ headersMs: 200, requestMs: 200 });
    const requests = ['GET /livez HTTP/1.1\r\n', `${head('POST /input/raw', 'Content-Length: 5')}ab`];
    const answers = await Promise.all(requests.map((request) => openSocket(port, request).closed));
    expect(answers.map((answer) => answer.slice(0, 12))).toEqual(['HTTP/1.1 408', 'HTTP/1.1 408']);
  });

  test('a client that reads nothing is cut off', async () => {
    const app = await startWith({ sendMs: 100 });
    openSocket(app.port, head('GET /output/endless/cut')).socket.pause();
    await until(() => app.output().includes('The client has read nothing'), WAIT_MS);
  });
}

export function https(runtime: Runtime) {
  test('the app serves HTTPS', async () => {
    const file = join(emptyFolder(), 'server.pem');
    const args = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -keyout - -out -';
    const pem = execFileSync('openssl', [...args.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
      stdio: 'pipe',
    });
    writeFileSync(file, pem);
    const { port } = await startApp(runtime, { TLS_FILE: file });
    const [response] = await once(get(`https://127.0.0.1:${port}/routing/client`, { ca: pem }), 'response');
    expect(await json(response)).toMatchObject({ protocol: 'https', ip: '127.0.0.1' });
  });
}

/** It ends the app, so it comes last. */
export function shutdown(app: () => TestApp) {
  test('SIGTERM lets a request finish, ends an event stream and idle connections, and stops the providers', async () => {
    const idle = openSocket(app().port, head('GET /livez'));
    const events = openSocket(app().port, head('GET /output/events'));
    const busy = openSocket(app().port, head('GET /until-closing'));
    const isWaiting = () => app().output().includes('Waiting for the signal');
    await until(() => idle.received() && events.received().includes('euros') && isWaiting(), WAIT_MS);

    app().child.kill('SIGTERM');
    expect(await busy.closed).toMatch(/^HTTP\/1.1 200[^]*connection: close[^]*\/until-closing$/i);
    expect(await events.closed).toMatch(/\r\n0\r\n\r\n$/);
    await idle.closed;
    expect(await app().exited).toEqual([0, null]);
    expect(app().output()).toContain('Providers stopped');
    expect(app().output()).not.toContain('did not finish in time');
  });
}
