// The app that bench/types.js and bench/dev-save.js measure. Each folder has a controller, a service and three types.
const { mkdirSync, symlinkSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

const checkout = join(__dirname, '../..');

const compilerOptions = {
  target: 'es2023',
  lib: ['es2023'],
  module: 'node20',
  types: ['node'],
  strict: true,
  experimentalDecorators: true,
  // The boot without the file needs it.
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  sourceMap: true,
  rootDir: 'src',
  outDir: 'dist',
};

/** Ten folders form a chain, each type referring to the one before it. */
function modelsOf(n, extraField = 'note') {
  const parent = n % 10 === 0 ? n : n - 1;
  return `import { IsIn, Length, Min } from 'class-validator';
${parent === n ? '' : `import type { Thing${parent} } from '../things${parent}/models';`}

export type Status${n} = 'open' | 'done' | 'kind${n}';

export class NewThing${n} {
  @Length(1, 80) title!: string;
  @Min(0) rank: number = 0;
  @IsIn(['open', 'done', 'kind${n}']) status!: Status${n};
}

/** A thing. */
export interface Thing${n} {
  id: number;
  title: string;
  status: Status${n};
  createdAt: Date;
  tags: string[];
  parent: Thing${parent} | null;
  ${extraField}?: string;
}
`;
}

const serviceOf = (n) => `import { Injectable } from 'tramline';
import type { Thing${n} } from './models';

@Injectable()
export class Store${n} {
  async find(id: number): Promise<Thing${n}> {
    const added = Object.fromEntries(Array.from({ length: 50 }, (_, index) => ['added' + index, '']));
    return { ...added, id, title: 'A', status: 'open', createdAt: new Date(), tags: [], parent: null };
  }
}
`;

const controllerOf = (n) => `import { Body, Controller, Delete, Get, Param, Post, Query } from 'tramline';
import type { Page } from '../page';
import { NewThing${n}, type Thing${n} } from './models';
import { Store${n} } from './store';

@Controller('/things${n}')
export class Things${n} {
  constructor(private readonly store: Store${n}) {}

  /** Lists them. */
  @Get()
  async list(@Query('limit') limit: number = 20): Promise<Page<Thing${n}>> {
    return { items: [await this.store.find(limit)], total: 1 };
  }

  @Get('/:id')
  one(@Param('id') id: number) {
    return this.store.find(id);
  }

  @Post()
  async add(@Body() thing: NewThing${n}) {
    return { ...(await this.store.find(1)), title: thing.title };
  }

  @Delete('/:id')
  remove(@Param('id') _id: number): void {}
}
`;

function writeApp(root, count) {
  const numbers = Array.from({ length: count }, (_, n) => n);
  const files = {
    'package.json': JSON.stringify({ name: 'bench', dependencies: { tramline: '*' } }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'tsconfig.plain.json': JSON.stringify({ compilerOptions, files: ['src/plain.ts'] }),
    'src/page.ts': 'export interface Page<T> { items: T[]; total: number }',
    'src/app.ts': `import { defineApp } from 'tramline';
import { controllers, types } from './tramline.gen';
export default defineApp({ types, controllers });`,
    'src/main.ts': `import { createApp } from 'tramline';
import app from './app';
void createApp(app).then(async (running) => console.log(await running.listen(0, '127.0.0.1')));`,
    'src/boot.ts': `import { createApp } from 'tramline';
import app from './app';
void createApp(app);`,
    'src/plain.ts': `import { createApp } from 'tramline';
${numbers.map((n) => `import { Things${n} } from './things${n}/things.controller';`).join('\n')}
void createApp({ controllers: [${numbers.map((n) => `Things${n}`).join(', ')}] });`,
  };
  for (const n of numbers) {
    files[`src/things${n}/models.ts`] = modelsOf(n);
    files[`src/things${n}/store.ts`] = serviceOf(n);
    files[`src/things${n}/things.controller.ts`] = controllerOf(n);
  }
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  mkdirSync(join(root, 'node_modules/@types'), { recursive: true });
  symlinkSync(checkout, join(root, 'node_modules/tramline'));
  for (const name of ['typescript', '@types/node', 'class-validator']) {
    symlinkSync(join(checkout, 'node_modules', name), join(root, 'node_modules', name));
  }
  return root;
}

module.exports = { modelsOf, writeApp };
