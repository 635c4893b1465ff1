import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compilerErrors } from '../support/compile';
import { checkout } from '../support/outside';

const inFolder = (folder: string) => readdirSync(join(checkout, folder)).map((name) => `${folder}/${name}`);
const manual = inFolder('docs').filter((page) => page.endsWith('.md'));
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...manual,
  ...inFolder('samples').map((sample) => `${sample}/README.md`),
].filter((page) => existsSync(join(checkout, page)));
const textOf = (page: string) => readFileSync(join(checkout, page), 'utf8');
const proseOf = (page: string) => textOf(page).replace(/^ *```[^]*?^ *```/gm, '');

test('every TypeScript block compiles', async () => {
  const files: Record<string, string> = {};
  for (const page of pages) {
    const text = textOf(page);
    for (const { 1: code, index } of text.matchAll(/^ *```(?:ts|typescript)\n([^]*?)^ *```/gm)) {
      // A block that starts with its path can be imported by the others of its page.
      const name = /^\/\/ (\S+\.ts)\b/.exec(code)?.[1] ?? `line-${text.slice(0, index).split('\n').length}.ts`;
      expect(Object.keys(files)).not.toContain(`${page}/${name}`);
      files[`${page}/${name}`] = code;
    }
  }
  expect(Object.keys(files).length).toBeGreaterThan(50);
  expect(await compilerErrors(files)).toBe('');
}, 180_000);

test('every link leads to a file, and to a heading that it has', () => {
  const anchorsOf = (page: string) =>
    [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(checkout, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  expect(manual.filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});
