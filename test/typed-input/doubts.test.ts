import { serve } from '../support/serve';
import { generatedApp } from './generated';

const { options } = generatedApp('doubts');

test('a generic class in @Returns gets its arguments from the return type', async () => {
  const { http } = await serve(options());
  await http.get('/typed').expect({ items: [{ id: 1 }] });
});

test('the boot warns of declarations that do less than they seem to', async () => {
  const { logs } = await serve(options());
  expect(logs.map(({ message }) => message.split('\n')[0]).sort()).toEqual([
    'GENERIC_RESULT in Members.inferred',
    'OPEN_FIELD in Members.profile, parameter 1',
    'RETURNS_DIFFERS in Members.list',
    'RETURNS_DIFFERS in Members.page',
  ]);
});
