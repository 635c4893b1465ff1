import { Controller, Get, group } from 'tramline';
import { ApiDeprecated, ApiHidden, ApiOperation, ApiSecurity, ApiTags, type SecurityScheme } from 'tramline/openapi';
import { echo } from '../support/routes';
import { documented } from './document';

test('words come from the nearest level, and the tag from the controller if none has one', async () => {
  @Controller('/orders')
  class OrdersController {
    @Get() @ApiOperation({ summary: 'List', description: 'The *newest* first.' }) list() {}
    @Get('/old') @ApiOperation({ deprecated: true }) @ApiTags('Legacy') @ApiTags('Sales', 'Reports') old() {}
  }
  const v1 = group({
    path: '/v1',
    meta: [ApiTags('Version 1'), ApiDeprecated()],
    controllers: [echo('/a'), echo('/b', 'GET', { meta: [ApiDeprecated(false), ApiOperation({ summary: 'Stays' })] })],
  });
  const { paths } = await documented({ controllers: [OrdersController, v1] });
  const words = Object.values<any>(paths).map(({ get: { operationId, responses, ...rest } }) => rest);
  expect(words).toEqual([
    { tags: ['Orders'], summary: 'List', description: 'The *newest* first.' },
    { tags: ['Legacy', 'Sales', 'Reports'], deprecated: true },
    { tags: ['Version 1'], deprecated: true },
    { tags: ['Version 1'], summary: 'Stays' },
  ]);
});

test('a hidden route answers, and leaves no trace in the document', async () => {
  const controllers = [
    echo('/:secret', 'GET', { meta: [ApiSecurity('basic')] }),
    echo('/:name', 'PUT', { meta: [ApiHidden(false)] }),
  ];
  const { document, http } = await documented({ controllers: [group({ meta: [ApiHidden()], controllers })] });
  expect(Object.keys(document.paths['/{name}'])).toEqual(['put']);
  expect(JSON.stringify(document)).not.toMatch(/secret|basic/);
  await http.get('/anything').expect(200);
});

test("security schemes are named and listed as they are used, and the entry's holds for the rest", async () => {
  const key = { type: 'apiKey', in: 'header', name: 'X-Api-Key' } as const;
  const oauth: SecurityScheme = {
    type: 'oauth2',
    flows: { clientCredentials: { tokenUrl: '/token', scopes: { write: 'Change things' } } },
  };
  @Controller()
  class Doors {
    @Get('/a') usual() {}
    @Get('/b') @ApiSecurity('none') open() {}
    @Get('/c') @ApiSecurity(['bearer', 'none']) optional() {}
    @Get('/d') @ApiSecurity(key) @ApiSecurity(oauth, ['write']) either() {}
    @Get('/e') @ApiSecurity([{ ...key }, { ...key, in: 'query' }]) twoKeys() {}
  }
  const { document, paths } = await documented({ controllers: [Doors] }, { security: 'bearer' });
  expect(Object.values<any>(paths).map(({ get }) => get.security)).toEqual([
    [{ bearer: [] }],
    undefined,
    [{ bearer: [] }, {}],
    [{ 'X-Api-Key': [] }, { oauth2: ['write'] }],
    [{ 'X-Api-Key': [] }, { 'X-Api-Key2': [] }],
  ]);
  expect(document.components.securitySchemes).toEqual({
    bearer: { type: 'http', scheme: 'bearer' },
    'X-Api-Key': key,
    oauth2: oauth,
    'X-Api-Key2': { ...key, in: 'query' },
  });
});

test('the bare name of a scheme is refused where it is written', () => {
  expect(() => ApiSecurity('jwt' as never)).toThrow("takes 'bearer', 'basic', 'none', a scheme");
});
