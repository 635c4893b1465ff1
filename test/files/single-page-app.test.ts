import { Controller, Get, group, route, serveStatic } from 'tramline';
import { serve } from '../support/serve';
import { folderWith } from './folder';

const root = folderWith({ 'index.html': 'the page', 'app.js': 'the script', '.env': 'secret' });

@Controller()
class Home {
  @Get('/')
  home() {
    return 'the controller';
  }
}

const start = () =>
  serve({
    controllers: [
      serveStatic('/', { root, fallback: 'index.html', maxAge: '1y' }),
      group({ path: '/api', sealed: true, controllers: [route('GET', '/games', () => [])] }),
      Home,
    ],
  });

test('reloading a deep link gives the page, beside an API that keeps its 404s', async () => {
  const { http } = await start();
  await http.get('/games/5').accept('text/html').expect('Content-Type', /html/).expect(200, 'the page');
  await http.get('/api/games').expect(200, []);
  await http.get('/api/nope').accept('text/html').expect(404);
  await http.get('/missing.js').expect(404);
});

test("a controller's GET / beats index.html", async () => {
  const { http } = await start();
  await http.get('/').expect(200, 'the controller');
  await http.get('/index.html').expect(200, 'the page');
});

test('the page is only for GETs that accept HTML, and not for dotfiles', async () => {
  const { http } = await start();
  await http.head('/games/5').expect('Vary', 'Accept').expect(200);
  await http.get('/games/5').accept('json').expect('Vary', 'Accept').expect(404);
  await http.post('/games/5').expect(404);
  await http.get('/.env').expect(404);
  await http.get('/.git/config').expect(404);
});

test('assets are cached, and the page that names them is not', async () => {
  const { http } = await start();
  await http.get('/app.js').expect('Cache-Control', 'public, max-age=31536000');
  await http.get('/games/5').expect('Cache-Control', 'public, max-age=0');
  await http.get('/index.html').expect('Cache-Control', 'public, max-age=0');
});

test('only a known extension names a file', async () => {
  const { http } = await start();
  await http.get('/users/john.doe').accept('text/html').expect(200, 'the page');
  await http.get('/v/1.2').accept('*/*').expect(200, 'the page');
  await http.get('/missing.js').accept('text/html').expect(404);
});

test('a client that prefers JSON gets a 404', async () => {
  const { http } = await start();
  await http.get('/games/5').set('Accept', 'application/json, text/plain, */*').expect(404);
});
