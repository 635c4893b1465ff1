import { Controller, Get, Int, Param, ResolvedParam, ResolveParam, UseGuards, Uuid } from 'tramline';
import { z } from 'zod';
import { bootProblems, serve } from '../support/serve';

class Upper {
  async transform(value: string) {
    return value.toUpperCase();
  }
}

function controllerWith(find: any, type: any, guard = async (_ctx) => true) {
  @Controller('/p/:id')
  @ResolveParam('id', find, type)
  @UseGuards(guard)
  class Products {
    @Get() one(@ResolvedParam('id') product: unknown, @Param('id') text: string) {
      return { product, text };
    }
  }
  return Products;
}

test.each([
  [Int, '7', 7],
  [z.coerce.number().min(1), '7', 7],
  [Upper, 'tea', 'TEA'],
])('the resolver gets the value of its type', async (type, text, id) => {
  const { http } = await serve({
    controllers: [controllerWith((value, ctx) => ({ id: value, path: ctx.route.path }), type)],
  });
  await http.get(`/p/${text}`).expect(200, { product: { id, path: '/p/:id' }, text });
});

test.each([
  [Int, 'abc', 'id must be an integer'],
  [Int, '%20', 'id is required'],
  [Uuid, '7', 'id must be a UUID'],
])('text that does not fit is a 400 before it runs, even if a guard asks', async (type, text, message) => {
  const find = jest.fn();
  for (const guard of [undefined, (ctx) => ctx.resolvedParam('id')]) {
    const { http } = await serve({ controllers: [controllerWith(find, type, guard)] });
    expect((await http.get(`/p/${text}`).expect(400)).body.errors).toEqual([{ in: 'path', path: 'id', message }]);
  }
  expect(find).not.toHaveBeenCalled();
});

test.each([undefined, 'int'])('%p is no type', async (type) => {
  expect(await bootProblems({ controllers: [controllerWith(() => 1, type)] })).toMatchObject([{ code: 'BAD_TYPE' }]);
});
