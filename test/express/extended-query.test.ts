import { IsString } from 'class-validator';
import qs from 'qs';
import { Controller, Get, Int, Query, route } from 'tramline';
import { bootProblems, serve } from '../support/serve';

const echo = route('GET', '/', ({ req }) => req.query);

test('req.query is what the extended parser of Express gives', async () => {
  const { http } = await serve({ query: 'extended', controllers: [echo] });
  for (const text of [
    'a=1&b=2&b=3',
    'a[b]=1&a[c][d]=2',
    'a%5Bb%5D=1+2',
    'a[]=1',
    'a[]=1&a[]=2&a=3',
    'a[1]=y&a[0]=x',
    'a[3]=x&a[15]=y',
    'a[20]=x&a[999999999]=y',
    'a[0][b]=1&a[0][c]=2&a[1][b]=3',
    'a[0]=1&a[b]=2',
    'a.b=1&0=2',
  ]) {
    expect([text, (await http.get(`/?${text}`)).body]).toEqual([text, qs.parse(text)]);
  }
});

test('the limits hold, and it is flat unless asked for', async () => {
  const { http } = await serve({ query: 'extended', limits: { depth: 2 }, controllers: [echo] });
  for (const text of ['a[__proto__][b]=1', 'a[b][c]=1', 'a=1&a[b]=2']) await http.get(`/?${text}`).expect(400);
  await (await serve({ controllers: [echo] })).http.get('/?a[b]=1').expect({ 'a[b]': '1' });
  expect(await bootProblems({ query: 'nested' as any })).toMatchObject([{ code: 'BAD_OPTION' }]);
});

test.each(['simple', 'extended'] as const)('@Query gives the same under %s', async (query) => {
  class Filter {
    @IsString() tag!: string;
  }
  @Controller()
  class Search {
    @Get() find(
      @Query('filter') filter: Filter,
      @Query('page[size]', Int) size: number,
      @Query('ids', [Int]) ids: number[],
    ) {
      return { filter, size, ids };
    }
  }
  const { http } = await serve({ query, controllers: [Search] });
  await http.get('/?filter[tag]=a&page[size]=5&ids[]=1').expect({ filter: { tag: 'a' }, size: 5, ids: [1] });
});
