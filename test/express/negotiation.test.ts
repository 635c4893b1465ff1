import { Controller, Get, HttpRequest, HttpResponse, Post, Req, Res } from 'tramline';
import { serve } from '../support/serve';

@Controller('/reports')
class Reports {
  @Get('/1')
  one(@Res() res: HttpResponse) {
    res.format({ json: () => res.json({ total: 3 }), csv: () => res.send('total\n3') });
  }

  @Get()
  list(@Req() req: HttpRequest, @Res() res: HttpResponse) {
    res.vary('Accept').links({ next: '/reports?page=2' }).append('X-Source', 'a').append('X-Source', 'b');
    return req.accepts('json', 'text') === 'text' ? 'none' : [];
  }

  @Post()
  create(@Req() req: HttpRequest, @Res() res: HttpResponse) {
    res.status(201).location('/reports/año 2');
    return { given: req.is('json', 'csv') };
  }
}

test('a handler answers in the type that the client asks for, or with 406', async () => {
  const { http } = await serve({ controllers: [Reports] });
  await http.get('/reports/1').accept('json').expect('Vary', 'Accept').expect(200, { total: 3 });
  await http
    .get('/reports/1')
    .accept('text/csv')
    .expect('Content-Type', /^text\/csv/)
    .expect(200, 'total\n3');
  const refusal = await http.get('/reports/1').accept('png').expect('Vary', 'Accept').expect(406);
  expect(refusal.body.detail).toContain('application/json, text/csv');
});

test('headers set on res go out with the result', async () => {
  const { http } = await serve({ controllers: [Reports] });
  const { headers } = await http.get('/reports').accept('text/plain').expect(200, 'none');
  expect(headers).toMatchObject({ vary: 'Accept', link: '</reports?page=2>; rel="next"', 'x-source': 'a, b' });
  await http.post('/reports').send({}).expect('Location', '/reports/a%C3%B1o%202').expect(201, { given: 'json' });
});
