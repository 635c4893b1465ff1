// Compiled, never run: each package goes wherever middleware does, as its own types describe it.
import { json, raw, urlencoded } from 'body-parser';
import compression from 'compression';
import flash from 'connect-flash';
import cookieParser from 'cookie-parser';
import cors from 'cors';
import express, { type ErrorRequestHandler, type Request, type RequestHandler, type Response } from 'express';
import { rateLimit } from 'express-rate-limit';
import session from 'express-session';
import { body, checkSchema, matchedData, query, validationResult } from 'express-validator';
import helmet from 'helmet';
import { createProxyMiddleware } from 'http-proxy-middleware';
import methodOverride from 'method-override';
import morgan from 'morgan';
import multer from 'multer';
import type { Server } from 'node:http';
import passport from 'passport';
import { ExtractJwt, Strategy as JwtStrategy } from 'passport-jwt';
import { Strategy as LocalStrategy } from 'passport-local';
import { pinoHttp } from 'pino-http';
import serveStatic from 'serve-static';
import { Server as SocketServer } from 'socket.io';
import {
  Context,
  Controller,
  createApp,
  Ctx,
  group,
  HttpServer,
  mount,
  Post,
  route,
  UseFilters,
  UseMiddleware,
  type Middleware,
  type NextFunction,
} from 'tramline';

declare module 'express-session' {
  interface SessionData {
    visits: number;
  }
}

declare const secret: string;
declare const ownMiddleware: RequestHandler<{ id: string }>;
declare const ownErrorHandler: ErrorRequestHandler;

passport.use(new LocalStrategy((name, _password, done) => done(null, { name })));
passport.use(
  new JwtStrategy({ secretOrKey: secret, jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken() }, (claims, done) =>
    done(null, claims),
  ),
);

// Passport leaves these untyped. In one list with the rest, they would let every other type through.
const logins = [passport.authenticate('local', { failureRedirect: '/login' }), passport.authenticate('jwt')];

// A tuple keeps each package's own type, where an array would merge those that are alike.
const tuple = <Items extends unknown[]>(...items: Items): Items => items;

const packages = tuple(
  cors(),
  helmet(),
  compression(),
  morgan('tiny'),
  pinoHttp(),
  cookieParser(secret),
  session({ secret }),
  flash(),
  passport.initialize(),
  passport.session(),
  rateLimit(),
  query('page').toInt(),
  [body('email').isEmail(), body('name').trim()],
  checkSchema({ name: { isString: true } }),
  multer().single('photo'),
  methodOverride('_method'),
  json(),
  raw(),
  urlencoded(),
  serveStatic('public'),
  createProxyMiddleware({ target: 'http://127.0.0.1:4000' }),
  express.Router(),
  express(),
  ownMiddleware,
);

class Limiter implements Middleware<Request, Response> {
  readonly #limit = rateLimit();

  use(req: Request, res: Response, next: NextFunction): unknown {
    return this.#limit(req, res, next);
  }
}

@Controller()
@UseMiddleware(...packages, Limiter)
@UseFilters(ownErrorHandler)
class Everything {
  @Post()
  @UseMiddleware(...packages, logins)
  additions(@Ctx() { req }: Context): void {
    req.session.visits satisfies number | undefined;
    req.sessionID satisfies string;
    req.user satisfies Express.User | undefined;
    req.isAuthenticated() satisfies boolean;
    req.flash('info') satisfies string[];
    req.file?.buffer satisfies Buffer | undefined;
    req.log.info(matchedData(req), validationResult(req).isEmpty() ? 'valid' : 'invalid');
    // @ts-expect-error: the session is typed, and has no such field.
    req.session.vists = 1;
  }
}

export async function wire(): Promise<void> {
  const app = await createApp({
    middleware: [
      ...packages,
      mount('/old', ...packages, logins, ownErrorHandler),
      // A generic factory infers its types from where it stands.
      cors(),
      morgan('tiny'),
      pinoHttp(),
      createProxyMiddleware({ target: 'http://127.0.0.1:4000' }),
      (req, res, next) => {
        res.locals.visits = req.session.visits;
        next();
      },
    ],
    filters: [ownErrorHandler],
    providers: [
      { provide: SocketServer, useFactory: (server: Server) => new SocketServer(server), inject: [HttpServer] },
    ],
    controllers: [
      group({ path: '/api', middleware: logins, controllers: [Everything] }),
      group({ middleware: packages, controllers: [Everything, mount('/older', ...packages)] }),
      route('GET', '/', ({ req }) => [req.user, req.session.id, req.flash()], { middleware: packages }),
    ],
  });
  express().use('/new', app.handler);
}
