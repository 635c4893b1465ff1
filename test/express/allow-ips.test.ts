import { allowIps, Controller, Get, route, UseGuards } from 'tramline';
import { serve } from '../support/serve';

@Controller()
class Reports {
  @Get('/internal')
  @UseGuards(allowIps(['10.0.0.0/8', '192.0.2.7', '2001:db8::/32']))
  internal() {
    return 'figures';
  }

  @Get('/open')
  open() {
    return 'news';
  }
}

test('addresses are allowed per route, behind a proxy', async () => {
  const { http } = await serve({ trustProxy: 'loopback', controllers: [Reports] });
  const from = (address: string, path = '/internal') => http.get(path).set('X-Forwarded-For', address);
  for (const address of ['10.1.2.3', '::ffff:10.1.2.3', '::ffff:a01:203', '192.0.2.7', '2001:db8::5']) {
    await from(address).expect(200, 'figures');
  }
  for (const address of ['11.0.0.1', '192.0.2.8', '::ffff:11.0.0.1', '2001:db9::1', '10.1', 'unknown']) {
    await from(address).expect(403);
  }
  // The client wrote the first address, and the proxy the second.
  await from('10.1.2.3, 203.0.113.9').expect(403);
  await from('11.0.0.1', '/open').expect(200, 'news');
});

test('forwarded addresses count only under trustProxy', async () => {
  const { http } = await serve({ controllers: [Reports] });
  await http.get('/internal').set('X-Forwarded-For', '10.1.2.3').expect(403);
});

test.each([
  [['loopback'], 200],
  [['::ffff:127.0.0.1'], 200],
  [['0.0.0.0/0'], 200],
  [['::/0'], 403],
  [[], 403],
])('%j answers a local client with %i', async (ranges, status) => {
  const { http } = await serve({ controllers: [route('GET', '/', () => 'in', { guards: [allowIps(ranges)] })] });
  await http.get('/').expect(status);
});

test.each(['10.0.0.0/40', '10.0.0', 'office', ''])('the entry %j throws at once', (entry) => {
  expect(() => allowIps(['::1', entry])).toThrow(/^allowIps\(\): .* is not an IP address/);
});

test('one address without its list throws at once', () => {
  expect(() => allowIps('10.0.0.1' as never)).toThrow('is not a list');
});
