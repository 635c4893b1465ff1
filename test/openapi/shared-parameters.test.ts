import { Controller, Get, Int, Param, Query, ResolveParam, When } from 'tramline';
import { documented } from './document';

const schemaAt = async (controller: new () => object) =>
  Object.values<any>((await documented({ controllers: [controller] })).paths)[0].get.parameters[0].schema;

test('a route that leaves a parameter untyped does not widen the type of another at its path', async () => {
  @Controller('/:id')
  class Items {
    @Get() one(@Param('id', Int) _id: number) {}
    @Get() @When((ctx) => ctx.req.get('x-version') === '2') other() {}
  }
  expect(await schemaAt(Items)).toEqual({ type: 'integer' });
});

test('a value that one route reads twice has the narrower type', async () => {
  @Controller()
  class InPath {
    @Get('/:id') one(@Param('id') _text: string, @Param('id', Int) _id: number) {}
  }
  @Controller()
  class InQuery {
    @Get() one(@Query('id') _text: string, @Query('id', Int) _id: number) {}
  }
  expect([await schemaAt(InPath), await schemaAt(InQuery)]).toEqual([{ type: 'integer' }, { type: 'integer' }]);
});

test('a constraint of digits keeps out the numbers that have a sign or a fraction', async () => {
  @Controller()
  class Items {
    @Get('/:id(\\d+)') one(@Param('id') _id: number) {}
  }
  expect(await schemaAt(Items)).toMatchObject({ type: 'integer', minimum: 0 });
});

test("a resolver's type holds for every route below it", async () => {
  @Controller('/:id')
  @ResolveParam('id', (id) => ({ id }), Int)
  class Items {
    @Get() one() {}
  }
  const { paths, http } = await documented({ controllers: [Items] });
  expect(paths['/{id}'].get.parameters[0].schema).toEqual({ type: 'integer' });
  expect(Object.keys(paths['/{id}'].get.responses)).toContain('400');
  await http.get('/abc').expect(400);
});
