import { startServer } from '../support/outside';
import { appWith, ask, bundleOf } from './bundled-app';

test('engines that are named, chosen at run time or given as functions render from a bundle', async () => {
  const root = appWith(
    {
      'src/main.ts': `
        import { engine } from 'express-handlebars';
        import { createApp, route, view } from 'tramline';
        const app = await createApp({
          controllers: [route('GET', '/:name', ({ params }) => view(params.name, { who: 'Ada' }))],
          views: { root: 'templates', engine: process.env.ENGINE, engines: { html: 'ejs', hbs: engine({ extname: '.hbs' }) } },
        });
        console.log(await app.listen(0));`,
      'templates/a.pug': 'p= who',
      'templates/b.html': '<%= who %>',
      'templates/c.hbs': '{{who}}',
      'templates/layouts/main.hbs': '[{{{body}}}]',
    },
    ['ejs', 'express-handlebars', 'pug'],
    { type: 'module' },
  );
  const { folder } = await bundleOf(root);
  const { url } = await startServer(folder, process.execPath, ['main.mjs'], { ENGINE: 'pug' });
  const pages = await Promise.all(['a', 'b.html', 'c.hbs'].map((name) => ask(`${url}/${name}`)));
  expect(pages).toEqual(['<p>Ada</p>', 'Ada', '[Ada]'].map((page) => [200, page]));
}, 180_000);
