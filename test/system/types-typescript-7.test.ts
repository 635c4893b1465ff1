import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { link, tramline } from '../cli/linked-app';
import { emptyFolder, run, writeFiles } from '../support/outside';
import * as classes from '../types-command/apps/classes';
import * as mistakes from '../types-command/apps/mistakes';
import * as projects from '../types-command/apps/projects';
import * as shapes from '../types-command/apps/shapes';
import { textOf, typedApp, type Files } from '../types-command/typed-app';

let typescript7: string;

beforeAll(async () => {
  const folder = emptyFolder();
  writeFiles(folder, { 'package.json': {} });
  await run(folder, 'npm', ['install', 'typescript@^7.1.0']);
  typescript7 = join(folder, 'node_modules/typescript');
}, 300_000);

const apps: Record<string, { files: Files; options?: object; manifest?: object }> = {
  shapes,
  classes,
  mistakes,
  projects,
};

it.each(Object.entries(apps))(
  'writes and reports the same for the app %s with only TypeScript 7 as with 6',
  async (_, { files, options, manifest }) => {
    const [with6, with7] = [typedApp(files, options, manifest), typedApp(files, options, manifest)];
    rmSync(join(with7, 'node_modules/typescript'));
    link(typescript7, join(with7, 'node_modules/typescript'));
    for (const root of [with6, with7].filter((each) => readdirSync(each).includes('shared'))) {
      link(join(root, 'shared'), join(root, 'node_modules/shared'));
    }
    const [said6, said7] = await Promise.all([tramline(with6, ['types']), tramline(with7, ['types'])]);
    expect(said7).toEqual(said6);
    expect(textOf(with7)).toBe(textOf(with6));
  },
  300_000,
);
