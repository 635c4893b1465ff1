import { route, type TrustProxy } from 'tramline';
import { bootProblems, serve } from '../support/serve';
import { shows, sideBySide } from './side-by-side';

const client = shows((req) => [req.ip, req.ips, req.protocol, req.secure, req.host, req.hostname, req.subdomains]);
const forwarded = {
  'x-forwarded-for': '203.0.113.9, 198.51.100.7, 10.0.0.2',
  'x-forwarded-proto': 'https, http',
  'x-forwarded-host': 'shop.example.com:8443 , inner.test',
};

test.each<[TrustProxy, string]>([
  [true, '203.0.113.9'],
  [false, '127.0.0.1'],
  [0, '127.0.0.1'],
  [1, '10.0.0.2'],
  [2, '198.51.100.7'],
  [9, '203.0.113.9'],
  ['loopback', '10.0.0.2'],
  ['127.0.0.1', '10.0.0.2'],
  ['::ffff:127.0.0.1', '10.0.0.2'],
  ['loopback, uniquelocal', '198.51.100.7'],
  [['127.0.0.0/8', '10.0.0.0/255.0.0.0', '198.51.100.7'], '203.0.113.9'],
  [[], '127.0.0.1'],
  [(address, hop) => hop === 0 || address.startsWith('10.'), '198.51.100.7'],
])('trustProxy: %p finds the client at %s, as Express does', async (trustProxy, ip) => {
  const ask = await sideBySide(client, {
    options: { trustProxy },
    configure: (app) => app.set('trust proxy', trustProxy),
  });
  expect(JSON.parse((await ask({ headers: forwarded })).tramline.body)[0]).toBe(ip);

  const blank = { 'x-forwarded-for': '', 'x-forwarded-proto': '', 'x-forwarded-host': '' };
  const odd = { 'x-forwarded-for': 'unknown,, ::1', 'x-forwarded-proto': 'ftp', 'x-forwarded-host': '[::1]:80' };
  for (const headers of [forwarded, {}, blank, odd]) {
    const { express, tramline } = await ask({ headers });
    expect(tramline).toEqual(express);
  }
});

test.each<[TrustProxy | undefined]>([[undefined], [false], [0], ['10.0.0.0/8'], [['linklocal']], [() => false]])(
  'forwarded headers from a peer that %p does not trust change nothing',
  async (trustProxy) => {
    const { http } = await serve({ trustProxy, middleware: [client] });
    const honest = await http.get('/');
    await http.get('/').set(forwarded).set('forwarded', 'for=203.0.113.9').expect(200, honest.text);
  },
);

test('middleware reads the option as it was given', async () => {
  const show = route('GET', '/', ({ req }) => req.app.get('trust proxy'));
  const { http } = await serve({ trustProxy: ['loopback'], controllers: [show] });
  await http.get('/').expect(200, ['loopback']);
});

test.each<[unknown, string]>([
  ['10.0.0.0/33', '10.0.0.0/33'],
  ['loopback, proxy.example', 'proxy.example'],
  ['1', 'is not an IP address'],
  ['true', 'is not an IP address'],
  [[undefined], 'undefined'],
  [-1, 'hops'],
  [{}, 'hops'],
])('trustProxy: %p stops the boot', async (trustProxy, text) => {
  const problems = await bootProblems({ trustProxy: trustProxy as TrustProxy });
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining(text)]);
});
