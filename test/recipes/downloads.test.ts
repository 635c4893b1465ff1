import { join } from 'node:path';
import { file, route } from 'tramline';
import { emptyFolder, writeFiles } from '../support/outside';
import { serve } from '../support/serve';

test("a download from a folder that is chosen at run time cannot reach another's", async () => {
  const base = emptyFolder();
  writeFiles(base, { 'north/plan.txt': 'north', 'north-east/plan.txt': 'north-east' });
  const download = route('GET', '/:depot(north|north-east)', ({ params, query }) =>
    file(String(query.name), { root: join(base, params.depot), download: true }),
  );
  const { http } = await serve({ controllers: [download] });
  await http
    .get('/north?name=plan.txt')
    .expect(200, 'north')
    .expect('Content-Disposition', /^attachment/);
  await http.get('/north-east?name=plan.txt').expect(200, 'north-east');
  for (const name of ['../north-east/plan.txt', 'a/../../north-east/plan.txt', join(base, 'north-east/plan.txt')]) {
    const { status } = await http.get('/north').query({ name });
    expect([403, 404]).toContain(status);
  }
});
