import {
  All,
  ArgumentsHost,
  BadRequestException,
  Body,
  Catch,
  Controller,
  Delete,
  Get,
  Head,
  Header,
  Headers,
  HostParam,
  HttpCode,
  HttpException,
  Inject,
  Injectable,
  Ip,
  Next,
  Options,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  Put,
  Query,
  Redirect,
  Render,
  Req,
  Res,
  Scope,
  Search,
  Sse,
  StreamableFile,
  UseFilters,
  Version,
  VERSION_NEUTRAL,
} from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { from, of } from 'rxjs';
import { asset } from '../support/apps.js';

/** All that a handler can see of how it was reached. */
export function seen(name: string, req: any) {
  const { params, query, url, originalUrl, baseUrl, path, method, trail } = req;
  return { name, params, query, url, originalUrl, baseUrl, path, method, trail, route: req.route?.path };
}

@Controller()
class Home {
  @Get() index(@Req() req: any) {
    return seen('home', req);
  }
  @Get('health') health(@Req() req: any) {
    return seen('health', req);
  }
}

@Controller('users')
export class Users {
  @Get() list(@Req() req: any) {
    return seen('list', req);
  }
  @Get(':id') one(@Req() req: any) {
    return seen('one', req);
  }
  @Get('me') me() {
    return 'never';
  }
  @Post() create(@Body() body: unknown) {
    return { body };
  }
  @Put(':id') replace(@Param('id', ParseIntPipe) id: number) {
    return { id };
  }
  @Patch(':id') @HttpCode(202) change(@Body('name') name: string) {
    return name;
  }
  @Delete(':id') @HttpCode(204) remove() {
    return { gone: true };
  }
  @Get(':id/posts{/:post}') posts(@Req() req: any) {
    return seen('posts', req);
  }
}

@Controller(['files', 'docs'])
class Patterns {
  @Get('a/:name.:ext') split(@Req() req: any) {
    return seen('split', req);
  }
  @Get('old/*') legacy(@Req() req: any) {
    return seen('legacy', req);
  }
  @Get('*path/edit') edit(@Req() req: any) {
    return seen('edit', req);
  }
  @Head('raw') @Header('X-Head', 'own') head() {}
  @Options('raw') options() {
    return 'own options';
  }
  @Search('raw') search() {
    return 'search';
  }
  @All('any') any(@Req() req: any) {
    return seen('any', req);
  }
  @Get('*path') rest(@Req() req: any) {
    return seen('rest', req);
  }
}

@Controller({ path: 'where', host: ':tenant.example.com' })
class Tenants {
  @Get() show(@HostParam('tenant') tenant: string) {
    return { tenant };
  }
}

@Controller('where')
class Anywhere {
  @Get() show(@Req() req: any, @Ip() ip: string) {
    const { hostname, protocol, secure, ips, subdomains, xhr, fresh } = req;
    return { ip, hostname, protocol, secure, ips, subdomains, xhr, fresh, title: req.app.get('title') };
  }
}

@Controller('versions')
class Versions {
  @Get() @Version('1') first() {
    return 'first';
  }
  @Get() @Version(['2', '3']) later() {
    return 'later';
  }
  @Get() @Version(['4', VERSION_NEUTRAL]) fallback() {
    return 'fallback';
  }
  @Get('neutral') @Version(VERSION_NEUTRAL) neutral() {
    return 'neutral';
  }
}

const RESULTS: Record<string, () => unknown> = {
  text: () => 'Grüße',
  empty: () => '',
  number: () => 0,
  false: () => false,
  null: () => null,
  undefined: () => undefined,
  list: () => [1, { a: '<b>' }],
  date: () => new Date(0),
  buffer: () => Buffer.from('ab'),
  bigint: () => ({ n: 1n }),
  error: () => Object.assign(new Error('returned'), { code: 7 }),
  observable: () => of(1, { last: true }),
  file: () =>
    new StreamableFile(createReadStream(asset('public/note.txt')), { type: 'text/plain', disposition: 'attachment' }),
  bytes: () => new StreamableFile(Buffer.from('bytes')),
  chunks: () => new StreamableFile(Readable.from(['a', 'b'])),
  objects: () => new StreamableFile(Readable.from([{}])),
  missing: () => new StreamableFile(createReadStream(asset('none'))),
};
export const RESULT_KINDS = Object.keys(RESULTS);

const MANUAL: Record<string, (res: any) => unknown> = {
  json: (res) => res.status(418).set('X-Own', ['a', 'b']).json({ own: true }),
  cookie: (res) => res.cookie('a', { b: 1 }, { httpOnly: true }).clearCookie('c').send('cookies'),
  redirect: (res) => res.redirect(301, '/else where'),
  status: (res) => res.sendStatus(403),
  file: (res) => res.sendFile(asset('public/note.txt')),
  nofile: (res) => res.sendFile('none.txt', { root: asset('public') }),
  'download-plain': (res) => res.download(asset('public/note.txt')),
  attachment: (res) => res.attachment('rows.csv').send('a,b'),
  download: (res) => res.download(asset('public/note.txt'), 'my 笔记.txt'),
  format: (res) => res.format({ html: () => res.send('<p>'), json: () => res.json({}) }),
  jsonp: (res) => res.jsonp({ a: 1 }),
  render: (res) => res.render('card.hbs', { name: '<own>' }),
  written: (res) => res.writeHead(200, { 'X-Raw': '1' }).end('written'),
  twice: (res) => {
    res.json('first');
    res.json('second');
    res.app.locals.hasGoneOn = true;
  },
  'after-twice': (res) => res.json(res.app.locals.hasGoneOn ?? false),
  later: (res) => void setImmediate(() => res.type('xml').send('<later/>')),
};
export const MANUAL_KINDS = Object.keys(MANUAL);

@Controller('out')
class Responses {
  @Get('result/:kind') result(@Param('kind') kind: string) {
    return RESULTS[kind]?.();
  }
  @Get('manual/:kind') manual(@Param('kind') kind: string, @Res() res: any) {
    (MANUAL[kind] ?? MANUAL['status']!)(res);
  }
  @Get('through') through(@Res({ passthrough: true }) res: any) {
    res.status(206).vary('X-Own');
    return { a: 1 };
  }
  @Get('csv') @Header('Content-Type', 'text/csv') csv(@Query('fail') fail: string) {
    if (fail) throw new BadRequestException();
    return 'a,b';
  }
  @Get('no-content') @HttpCode(204) none() {
    return new StreamableFile(Buffer.from('x'));
  }
  @Get('go') @Redirect('/users', 307) go(@Query('to') url: string) {
    return url ? { url } : undefined;
  }
  @Get('page') @Render('page') page() {
    return { name: '<Ada>' };
  }
  @Get('no-page') @Render('none') noPage() {}
  @Sse('events') events() {
    return from([{ data: { n: 1 } }, { data: 'two\nlines', type: 'note', id: '9' }]);
  }
  @Get('pass') first(@Query('with') signal: string, @Next() next: (signal?: unknown) => void) {
    next(signal === 'error' ? new HttpException('passed', 409) : signal);
  }
  @Get('pass') second() {
    return 'second';
  }
}

@Controller('in')
class Input {
  @All('body') body(@Req() req: any) {
    return { body: req.body, type: typeof req.body, raw: req.rawBody?.toString('hex').slice(0, 200) };
  }
  @Get('headers') headers(@Headers('x-name') name: string, @Req() req: any) {
    return { name, cookies: req.cookies };
  }
}

export class SoldOut extends Error {}

@Catch(SoldOut)
class SoldOutFilter {
  catch(_error: SoldOut, host: ArgumentsHost) {
    host.switchToHttp().getResponse().status(410).type('text').send('Sold out');
  }
}

@Controller('fail')
class Failures {
  @Get('http') http() {
    throw new HttpException({ custom: true }, 402);
  }
  @Get('fault') async fault() {
    throw new Error('secret');
  }
  @Get('filtered') @UseFilters(SoldOutFilter) filtered() {
    throw new SoldOut();
  }
}

@Injectable({ scope: Scope.REQUEST })
export class Visit {
  constructor(@Inject(REQUEST) readonly req: any) {}
}

@Controller('scoped')
class Scoped {
  constructor(private readonly visit: Visit) {}
  @Get() show() {
    return seen('scoped', this.visit.req);
  }
}

export const CONTROLLERS = [Home, Users, Patterns, Tenants, Anywhere, Versions, Responses, Input, Failures, Scoped];
