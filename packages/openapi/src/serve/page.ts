import { file, NotFoundError, type Context, type Reply, type RouteEntry } from '@tramline/http';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { docsPage, installPage, START_SCRIPT } from './page-text';

/** Only these are served: the package also holds a demo page that calls other hosts. */
export const DOCS_ASSETS = [
  'swagger-ui.css',
  'swagger-ui-bundle.js',
  'favicon-32x32.png',
  'oauth2-redirect.html',
  'oauth2-redirect.js',
];

/** The routes of `/docs` and its files. Each path is literal, so the app may have its own routes beside them. */
export function pageRoutes(title: string): Pick<RouteEntry, 'path' | 'handler'>[] {
  let found: string | undefined;
  const folder = (): string | undefined => (found ??= findSwaggerUi());

  const docs = ({ req, res }: Context): string => {
    res.type('html');
    // Relative links hold under any prefix, even one that a proxy strips.
    const base = /^[^?]*\/(\?|$)/.test(req.originalUrl) ? '../' : './';
    return folder() ? docsPage(title, base) : installPage(title, base);
  };
  const docsScript = ({ res }: Context): string => {
    res.type('js');
    return START_SCRIPT;
  };
  const docsAsset = ({ route }: Context): Reply => {
    const root = folder();
    if (!root)
      throw new NotFoundError('The package swagger-ui-dist is not installed, and its folder is not beside the bundle.');
    return file(route.path.slice(route.path.lastIndexOf('/') + 1), { root });
  };

  return [
    { path: '/docs', handler: docs },
    { path: '/docs/start.js', handler: docsScript },
    { path: DOCS_ASSETS.map((name) => `/docs/${name}`), handler: docsAsset },
  ];
}

/**
 * In a bundle, this file's folder is the bundle's, and the assets are beside it. Otherwise a peer resolves from here.
 * The working directory is for an app whose Tramline is a link to somewhere else.
 */
function findSwaggerUi(): string | undefined {
  // An ES module bundle may have no `__dirname`.
  const here = typeof __dirname === 'string' ? __dirname : dirname(process.argv[1] ?? '');
  const beside = join(here, 'swagger-ui-dist');
  if (existsSync(beside)) return beside;
  try {
    // A bundler would replace the plain `require`.
    const { resolve } = createRequire(process.execPath);
    return dirname(resolve('swagger-ui-dist/package.json', { paths: [here, process.cwd()] }));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}
