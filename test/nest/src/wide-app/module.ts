import { Injectable, Module, RequestMethod, UnauthorizedException, type MiddlewareConsumer } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import cookieParser from 'cookie-parser';
import express from 'express';
import { asset } from '../support/apps.js';
import { CONTROLLERS, seen, Users, Visit } from './controllers.js';

/** Leaves its name, and the URL as it saw it, in the response. */
const mark = (name: string) => (req: any, res: any, next: () => void) => {
  (req.trail ??= []).push([name, req.baseUrl, req.url, req.params]);
  res.append('X-Trail', name);
  next();
};

@Injectable()
class NeedsKey {
  async use(req: any, _res: unknown, next: () => void) {
    if (!req.headers['x-key']) throw new UnauthorizedException();
    next();
  }
}

@Module({ controllers: CONTROLLERS, providers: [Visit] })
export class WideModule {
  configure(consumer: MiddlewareConsumer) {
    consumer.apply(mark('all')).exclude('health', 'files/{*rest}').forRoutes('*');
    consumer.apply(mark('controller')).exclude({ path: 'users/:id', method: RequestMethod.DELETE }).forRoutes(Users);
    consumer.apply(mark('prefix'), mark('second')).forRoutes('docs', 'users/:id');
    consumer.apply(mark('wildcard')).forRoutes({ path: 'files/*splat', method: RequestMethod.ALL });
    consumer.apply(mark('version')).forRoutes({ path: 'versions', method: RequestMethod.GET, version: '2' });
    consumer.apply(NeedsKey).forRoutes({ path: 'users', method: RequestMethod.POST });
  }
}

/** What a main.ts does. */
export function configureWide(app: NestExpressApplication) {
  app.set('title', 'Wide');
  app.setLocal('site', 'Wide');
  app.setBaseViewsDir(asset('views'));
  app.setViewEngine('ejs');
  app.useStaticAssets(asset('public'), {
    prefix: '/static/',
    maxAge: '1h',
    setHeaders: (res) => res.set('X-File', '1'),
  });
  app.useStaticAssets(asset('public'), { prefix: '/strict', fallthrough: false, redirect: false, index: false });
  app.use(cookieParser());
  app.use((req: any, res: any, next: (error?: unknown) => void) => {
    res.locals.visitor = 'guest';
    req.url = req.url.replace(/^\/people/, '/users');
    next(req.headers['x-fail'] && Object.assign(new Error('refused'), { status: 429, statusCode: 429, expose: true }));
  });
  app.use('/rewrite', (req: any, _res: unknown, next: () => void) => ((req.url = '/moved'), next()));
  app.use([/^\/re(\d+)/, '/other'], mark('listed'));

  const router = express.Router({ mergeParams: true }).get('/:b', (req, res) => void res.json(seen('router', req)));
  app.use('/router/:a', router);
  app.use(
    '/sub',
    express().get('/x', (req, res) => void res.json({ ...seen('sub', req), title: req.app.get('title') })),
  );

  const instance = app.getHttpAdapter().getInstance();
  instance.param('code', (req: any, _res, next, code) =>
    code === 'bad' ? next('route') : ((req.trail = code), next()),
  );
  instance.get('/plain/:code', mark('first'), (req, res) => void res.json(seen('plain', req)));
  instance.get('/rewrite/moved', (req, res) => void res.json(seen('moved', req)));
  instance
    .route('/chained')
    .get((_req, res) => void res.send('got'))
    .post((_req, res) => void res.send('posted'));
}
