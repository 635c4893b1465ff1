import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { TypesReader } from './types-reader';

let root: string;
let reader: TypesReader;
const inApp = (name: string) => join(root, name);
const text = () => readFileSync(inApp('src/tramline.gen.ts'), 'utf8');

function save(name: string, content: string) {
  mkdirSync(dirname(inApp(name)), { recursive: true });
  writeFileSync(inApp(name), content);
}

beforeAll(() => {
  root = mkdtempSync(join(tmpdir(), 'tramline-'));
  save('package.json', '{ "name": "shop" }');
  save('tsconfig.json', '{ "compilerOptions": { "experimentalDecorators": true, "lib": ["es5"], "types": [] } }');
  save('node_modules/tramline/package.json', '{ "name": "tramline" }');
  save('node_modules/tramline/index.d.ts', 'export function Controller(): any; export function Get(): any;');
  symlinkSync(dirname(require.resolve('typescript/package.json')), inApp('node_modules/typescript'));
  save('src/task.ts', 'export interface Task { a: string }');
  save(
    'src/tasks.controller.ts',
    `import { Controller, Get } from 'tramline'; import type { Task } from './task';
    @Controller() export class Tasks { @Get() one(): Task { throw 0; } }`,
  );
  reader = new TypesReader({ root, configFile: inApp('tsconfig.json') });
}, 120_000);

afterAll(() => {
  reader.close();
  rmSync(root, { recursive: true });
});

it('follows edits, moves and deletions from one reading to the next', () => {
  expect(reader.write()).toMatchObject({ changed: true, errors: [], warnings: [] });
  const { mtimeMs } = statSync(inApp('src/tramline.gen.ts'));
  expect(reader.write().changed).toBe(false);
  expect(statSync(inApp('src/tramline.gen.ts')).mtimeMs).toBe(mtimeMs);

  save('src/task.ts', 'export interface Task { b: string }');
  expect(reader.check().changed).toBe(true);
  expect(text()).toContain("name: 'a'");
  reader.write();
  expect(text()).toContain("name: 'b'");

  mkdirSync(inApp('src/task'));
  renameSync(inApp('src/task.ts'), inApp('src/task/index.ts'));
  expect(reader.write()).toMatchObject({ changed: false, warnings: [] });

  save('src/app.ts', '');
  rmSync(inApp('src/tasks.controller.ts'));
  reader.write();
  expect(text()).not.toContain('Tasks');
}, 120_000);
