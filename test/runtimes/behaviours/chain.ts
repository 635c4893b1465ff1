import { openSocket } from '../../support/serve';
import type { TestApp } from '../test-app';

export function chain(app: () => TestApp) {
  test('the steps run in order, and then the finalizer', async () => {
    const steps = ['middleware', 'guard', 'interceptor', 'handler'];
    expect(await app().ask('/chain/order')).toEqual([200, { steps }]);
    expect(await app().noted('/chain/order')).toEqual({ status: 200, aborted: false });
  });

  test('a guard refuses, a filter answers, and a fault is logged but not shown', async () => {
    expect(await app().ask('/chain/refused')).toMatchObject([403, { status: 403 }]);
    expect(await app().ask('/chain/filtered')).toEqual([409, { caught: 'Taken' }]);
    expect(await app().noted('/chain/filtered')).toEqual({ status: 409, aborted: false });
    const [status, problem] = await app().ask('/chain/fault');
    expect([status, JSON.stringify(problem)]).toEqual([500, expect.not.stringContaining('A secret')]);
    await app().noted('/chain/fault', () => app().output().includes('A secret'));
  });

  test('a handler that is late gets 503', async () => {
    expect(await app().ask('/chain/late')).toMatchObject([503, { status: 503 }]);
  });

  test('the handler and the finalizer learn that the client has left', async () => {
    const { socket } = openSocket(app().port, 'GET /chain/left HTTP/1.1\r\nHost: a\r\n\r\n');
    await app().noted('waiting');
    socket.destroy();
    expect(await app().noted('/chain/left')).toEqual({ status: 499, aborted: true });
    await app().noted('waiting', (isWaiting) => !isWaiting);
  });

  test('requests side by side each keep their context and their providers', async () => {
    const names = ['a', 'b', 'c', 'd'];
    const answers = await Promise.all(names.map((name) => app().ask(`/chain/scope/${name}`)));
    expect(answers).toEqual(names.map((name) => [200, name]));
    expect(await app().noted('visit d')).toBe('stopped');
  });
}
