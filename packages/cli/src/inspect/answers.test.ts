import * as http from '@tramline/http';
import { tellRequest } from './answers';
import { layOutRequest } from './layout';

const { Catch, Controller, Delete, Get, NotFoundError, ResolveParam, UseFilters, UseGuards, When } = http;

const cors = () => true;
const tenant = () => true;
const signedIn = () => true;
const owner = () => true;
const findUser = () => true;
const timing = () => true;
const log = () => true;

@Catch(NotFoundError)
class Missing {
  catch() {}
}

@Controller('/users')
@UseGuards(signedIn)
class Users {
  @Get('/:id(\\d+)')
  @UseGuards(owner)
  @ResolveParam('id', findUser)
  @UseFilters(Missing)
  byId() {}

  @Get('/:name')
  byName() {}

  @Delete('/:name')
  remove() {}

  @Get('/beta')
  @When(() => true)
  beta() {}
}

async function explain(method: string, url: string) {
  const { table, problems } = await http.inspectApp({
    middleware: [cors, http.mount('/v1', () => {})],
    finalizers: [log],
    controllers: [http.group({ path: '/v1', middleware: [tenant], interceptors: [timing], controllers: [Users] })],
  });
  expect(problems).toEqual([]);
  return layOutRequest(`${method} ${url}`, tellRequest(table, method, url));
}

it('shows the winner, its parameters, its chain with levels, and why the others lost', async () => {
  const lines = (await explain('GET', '/v1/users/7')).split('\n').map((line) => line.trim().split(/ {2,}/));
  expect(lines).toEqual([
    ['GET /v1/users/7 goes to GET /v1/users/:id(\\d+), Users.byId'],
    [expect.stringMatching(/^at .*answers.test.ts:\d+$/)],
    [''],
    ['Parameters'],
    ['id', '"7"'],
    [''],
    ['Chain'],
    ['middleware', 'cors', 'app'],
    ['middleware', 'mount(/v1)', 'app', 'only under its path, where it answers before any guard'],
    ['middleware', 'tenant', 'group /v1'],
    ['guard', 'signedIn', 'class Users'],
    ['guard', 'owner', 'method Users.byId'],
    ['resolver', 'findUser', 'method Users.byId', 'for :id'],
    ['interceptor', 'timing', 'group /v1'],
    ['handler', 'Users.byId'],
    ['filter', 'Missing', 'method Users.byId', 'on NotFoundError'],
    ['finalizer', 'log', 'app'],
    [''],
    ['Routes that lost'],
    ['GET /v1/users/:name', 'Users.byName', expect.stringContaining('parameter')],
    ['DELETE /v1/users/:name', 'Users.remove', 'it answers DELETE, not GET'],
  ]);
});

it.each([
  ['GET', '/v1/users/beta', /It has a @When condition/],
  ['GET', '/nowhere', /the answer is 404\.\n\nChain\n +middleware +cors/],
  ['PUT', '/v1/users/7', /the answer is 405, with Allow: .*DELETE/],
  ['OPTIONS', '/v1/users/7', /the answer is made from the route table, with Allow: .*GET/],
  ['GET', '/v1/users/%zz', /The answer is 400\./],
])('explains %s %s', async (method, url, text) => {
  expect(await explain(method, url)).toMatch(text);
});
