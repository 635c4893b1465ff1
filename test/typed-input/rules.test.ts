import { serve } from '../support/serve';
import { generatedApp, issuesOf } from './generated';

const { options } = generatedApp('rules');
const account = { email: 'a@example.com', role: 'member', pets: [] };

test('the boot has nothing to warn of', async () => {
  expect((await serve(options())).logs.filter(({ level }) => level !== 'info')).toEqual([]);
});

test("a field's type is enforced with no @Type or @ValidateNested", async () => {
  const { http } = await serve(options());
  const sent = { ...account, email: ' a@example.com', pets: [{ name: 'Rex', x: 1 }], motto: null, isAdmin: true };
  expect((await http.post('/account').send(sent)).text).toBe(
    "Account { email: 'a@example.com', role: 'member', pets: [ Pet { name: 'Rex', age: 0 } ], motto: null }",
  );
});

test.each([
  [{ role: 'admin' }, 'role: role must be one of: member, owner'],
  [{ pets: undefined }, 'pets: pets is required'],
  [{ pets: [{ name: 'Ada' }] }, 'pets[0].name: name is taken'],
  [{ pets: [{ name: 1 }] }, 'pets[0].name: name must be a string'],
  [{ pets: [{}] }, 'pets[0].name: name is required'],
  [{ favourite: { name: 'Rex', age: -1 } }, 'favourite.age: age must not be less than 0'],
  [{ nick: '' }, 'nick: nick should not be empty'],
  [{ bio: null }, 'bio: bio must be a string'],
  [{ route: [{ x: 1 }] }, 'route: route must contain at least 2 elements'],
  [{ route: [{ x: '1' }] }, 'route[0].x: x must be a number'],
  [{ role: 'owner' }, 'company: company is required'],
  [{ company: null }, 'company: company must be a string'],
])('an account with %j is refused', async (change, issue) => {
  const { http } = await serve(options());
  expect(issuesOf(await http.post('/account').send({ ...account, ...change }))).toEqual([issue]);
});

test('a derived type keeps the rules, transforms and @Exclude of its fields', async () => {
  const { http } = await serve(options());
  expect((await http.post('/partial').send({ email: ' a@example.com', isAdmin: true, reason: 'r' })).text).toBe(
    "{ email: 'a@example.com', reason: 'r' }",
  );
  expect(issuesOf(await http.post('/partial').send({ email: 'a' }))).toEqual([
    'email: email must be an email',
    'reason: reason is required',
  ]);
});

test('a class without rules is checked by its structure, under its other decorators', async () => {
  const { http } = await serve(options());
  expect((await http.post('/plain').send({ first_name: 'A', isAdmin: true })).text).toBe(
    "Plain { firstName: 'A', size: 1, isAdmin: false }",
  );
  expect(issuesOf(await http.post('/plain').send({ size: 'L' }))).toEqual([
    'first_name: first_name is required',
    'size: size must be a number',
  ]);
});

test('a class inside a structure has its rules, and its constraints are injected', async () => {
  const { http } = await serve(options());
  expect((await http.post('/pets').send({ byOwner: { a: null, b: { name: 'Rex' } } })).text).toBe(
    "{ byOwner: { a: null, b: Pet { name: 'Rex', age: 0 } } }",
  );
  expect(issuesOf(await http.post('/pets').send({ byOwner: { b: { name: 'ada' } } }))).toEqual([
    'byOwner.b.name: name is taken',
  ]);
});

test('a generic class is checked by its type argument', async () => {
  const { http } = await serve(options());
  expect((await http.post('/batch/dates').send({ items: ['2030-01-02'] })).text).toBe(
    'Batch { items: [ 2030-01-02T00:00:00.000Z ] }',
  );
  expect(issuesOf(await http.post('/batch/pets').send({ items: ['2030-01-02'] }))).toEqual([
    'items[0]: each value in items must be an object',
  ]);
});

test('@IsOptional for one group leaves the field required in the others', async () => {
  const { http } = await serve(options());
  await http.post('/update').send({}).expect(204);
  expect(issuesOf(await http.post('/create').send({}))).toEqual(['email: email is required']);
});
