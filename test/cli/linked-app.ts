import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { attempt, checkout, emptyFolder, writeFiles } from '../support/outside';

export const bin = join(checkout, 'dist/bin.js');

/** Runs the built command. */
export function tramline(cwd: string, args: string[], env: Record<string, string> = {}) {
  return attempt(cwd, process.execPath, [bin, ...args], env);
}

export const compilerOptions = {
  target: 'es2023',
  lib: ['es2023'],
  module: 'node20',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  sourceMap: true,
  rootDir: 'src',
  outDir: 'dist',
};

/** An app in a path with spaces, whose packages are links into the checkout, so that it needs no registry. */
export function linkedApp(files: Record<string, string | object> = {}, manifest: object = {}) {
  const root = join(emptyFolder(), 'my app');
  writeFiles(root, {
    'package.json': { name: 'shop', version: '1.2.3', dependencies: { tramline: '*' }, ...manifest },
    'tsconfig.json': { compilerOptions, include: ['src'] },
    'src/app.ts': `
      import { defineApp, scan } from 'tramline';
      export default defineApp({ controllers: [scan(__dirname)] });`,
    ...files,
  });
  link(checkout, join(root, 'node_modules/tramline'));
  link(join(checkout, 'node_modules/typescript'), join(root, 'node_modules/typescript'));
  return root;
}

export function link(target: string, path: string) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

export function controller(name: string, answer = name) {
  return `
    import { Controller, Get } from 'tramline';
    @Controller('/${name.toLowerCase()}')
    export class ${name} { @Get() list(): string { return '${answer}'; } }`;
}

/** All that is in a folder, to show that a command changed nothing. Links are not followed. */
export function snapshot(root: string, folder = root): Record<string, string> {
  const entries = readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const path = join(folder, entry.name);
    const below = entry.isDirectory() ? snapshot(root, path) : {};
    return { [relative(root, path)]: entry.isFile() ? readFileSync(path, 'utf8') : '', ...below };
  });
  return Object.assign({}, ...entries);
}

/** One line on stderr, nothing on stdout, and a failing status. */
export function refusal(text: string) {
  const escaped = text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return { status: 1, stdout: '', stderr: expect.stringMatching(new RegExp(`^error: .*${escaped}.*\n$`)) };
}
