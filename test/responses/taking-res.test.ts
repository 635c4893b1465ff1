import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { Controller, Get, Res, type HttpResponse } from 'tramline';
import { serve } from '../support/serve';

function later(text: string) {
  const stream = new PassThrough();
  setImmediate(() => stream.end(text));
  return stream;
}

@Controller()
class Answers {
  @Get('/data')
  data(@Res() res: HttpResponse) {
    res.cookie('seen', '1');
    return { a: 1 };
  }

  @Get('/nothing')
  nothing(@Res() _res: HttpResponse) {}

  @Get('/status')
  status(@Res() res: HttpResponse) {
    return res.status(202);
  }

  @Get('/json')
  json(@Res() res: HttpResponse) {
    return res.status(201).json({ a: 1 });
  }

  @Get('/file')
  file(@Res() res: HttpResponse) {
    res.type('txt').sendFile('taking-res.test.ts', { root: __dirname });
  }

  @Get('/pipe')
  async pipe(@Res() res: HttpResponse) {
    later('piped').pipe(res);
  }

  @Get('/pipe-and-return')
  pipeAndReturn(@Res() res: HttpResponse) {
    const stream = later('piped');
    stream.pipe(res);
    return stream;
  }

  @Get('/manual')
  manual(@Res({ manual: true }) res: HttpResponse) {
    setImmediate(() => res.send('later'));
  }

  @Get('/twice')
  twice(@Res() res: HttpResponse) {
    res.send('first');
    return 'second';
  }
}

test.each([
  ['/data', 200, '{"a":1}'],
  ['/nothing', 204, ''],
  ['/status', 202, ''],
  ['/json', 201, '{"a":1}'],
  ['/file', 200, readFileSync(__filename, 'utf8')],
  ['/pipe', 200, 'piped'],
  ['/manual', 200, 'later'],
])('%s is answered once, with %i', async (path, status, text) => {
  const { url, logs } = await serve({ controllers: [Answers] });
  const response = await fetch(url + path);
  expect([response.status, await response.text()]).toEqual([status, text]);
  expect(logs.filter(({ level }) => level !== 'info')).toEqual([]);
});

test.each([
  ['/twice', 'first'],
  ['/pipe-and-return', 'piped'],
])('the second answer of %s is logged and dropped', async (path, text) => {
  const { url, logs } = await serve({ controllers: [Answers] });
  expect(await (await fetch(url + path)).text()).toBe(text);
  expect(logs.filter(({ level }) => level === 'warn')).toMatchObject([{ message: expect.stringContaining('dropped') }]);
});
