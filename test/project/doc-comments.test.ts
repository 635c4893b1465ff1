import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { compilerErrors } from '../support/compile';
import { checkout } from '../support/outside';

const read = (file: string) => readFileSync(join(checkout, file), 'utf8');

/** What the examples take for granted. An example that declares one of these names itself uses its own. */
const SURROUNDINGS = read('test/project/fixtures/example-surroundings.ts');

const MODULES = {
  tramline: namesExportedBy(read('src/index.ts')),
  'tramline/openapi': namesExportedBy(read('src/openapi.ts')),
  'tramline/config': namesExportedBy(read('src/config.ts')),
  'tramline/schedule': namesExportedBy(read('src/schedule.ts')),
  'tramline/ws': namesExportedBy(read('src/ws.ts')),
  'tramline/otel': namesExportedBy(read('src/otel.ts')),
  './surroundings': namesExportedBy(SURROUNDINGS),
};

function namesExportedBy(source: string) {
  const lists = [...source.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, list]) =>
    list.match(/\w+(?=\s*(,|$))/g)!,
  );
  const declared = [...source.matchAll(/^export (?:declare )?(?:class|const|function) (\w+)/gm)].map(
    ([, name]) => name,
  );
  return [...lists, ...declared];
}

/** The text of each `@example`, up to the next tag. A decorator at the start of a line is no tag. */
function examplesIn(source: string) {
  return [...source.matchAll(/\/\*\*[^]*?\*\//g)].flatMap(({ 0: comment, index }) => {
    const text = comment.slice(3, -2).replace(/^ *\* ?/gm, '');
    return [...text.matchAll(/^ ?@example\b([^]*?)(?=^@[a-z]|$(?![^]))/gm)].map((match) => ({
      line: source.slice(0, index).split('\n').length + text.slice(0, match.index).split('\n').length - 1,
      code: match[1].replace(/^```.*/gm, '').trim(),
    }));
  });
}

/** The places where a fragment may stand. The first in which it is valid syntax is taken. */
const PLACES: ((code: string) => string | undefined)[] = [
  (code) => (/^declare |^import |^export /m.test(code) ? code : undefined),
  (code) => (code.startsWith('{') ? `const provider: import('tramline').Provider = ${code};` : undefined),
  (code) => `async function example() {\n${code}\n}`,
  (code) => (/^const /m.test(code) ? undefined : `class Example {\n${code}\n}`),
  (code) => (code.startsWith('@') ? `class Example {\n${code}\nmethod() {}\n}` : undefined),
  (code) => `class Example {\nmethod(${code}) {}\n}`,
];

function isValidSyntax(code: string) {
  const compilerOptions = { experimentalDecorators: true, target: ts.ScriptTarget.ES2023 };
  return ts.transpileModule(code, { compilerOptions, reportDiagnostics: true }).diagnostics!.length === 0;
}

/** Statements, and then perhaps members of a class that use them. */
function place(code: string) {
  const inOnePlace = (part: string) => PLACES.map((wrap) => wrap(part)).find((text) => text && isValidSyntax(text));
  const lines = code.split('\n');
  const splits = lines.map(
    (_, at) => `${lines.slice(0, at).join('\n')}\nclass Example {\n${lines.slice(at).join('\n')}\n}`,
  );
  return inOnePlace(code) ?? splits.slice(1).find(isValidSyntax) ?? code;
}

/** Editors read a line that starts with `@` as a tag, so some examples show their code in a comment. */
function commentedCode(code: string) {
  return [...code.matchAll(/^\/\/ (?:[A-Z][\w ]*: (?=@|\w+\.)|(?=@))(.*)/gm)].map(([, shown]) => shown);
}

function asModule(code: string) {
  const imports = Object.entries(MODULES).map(([from, names]) => {
    const isFree = (name: string) =>
      !new RegExp(`^(export )?(class|const|function) ${name}\\b|^import .*\\b${name}\\b`, 'm').test(code);
    // `Message` is a decorator of tramline/ws, and a DTO of the surroundings.
    const isMeant = (name: string) => name !== 'Message' || (from === 'tramline/ws') === code.includes('@Message(');
    return `import { ${names.filter(isFree).filter(isMeant).join(', ')} } from '${from}';`;
  });
  const shown = commentedCode(code).map((line) => `{ ${place(line)} }`);
  // What the comments show may use what the example declares.
  const body = shown.length > 0 ? `async function example() {\n${code}\n${shown.join('\n')}\n}` : place(code);
  return `${imports.join(' ')}\n${body}`;
}

function compile(examples: Record<string, string>) {
  const files = Object.entries(examples).map(([name, code]) => [`${name}.ts`, asModule(code)]);
  return compilerErrors({ ...Object.fromEntries(files), 'surroundings.ts': SURROUNDINGS });
}

test('every example in a doc comment compiles', async () => {
  const sources = readdirSync(join(checkout, 'packages')).flatMap((name) =>
    readdirSync(join(checkout, 'packages', name, 'src'), { recursive: true, encoding: 'utf8' })
      .filter((file) => /(?<!\.test)\.ts$/.test(file))
      .map((file) => join('packages', name, 'src', file)),
  );
  const examples = sources.flatMap((file) =>
    examplesIn(read(file)).map(({ line, code }) => [`${file.replace(/[/\\]/g, '_')}_line-${line}`, code]),
  );
  expect(examples).toHaveLength(sources.flatMap((file) => read(file).match(/\* @example\b/g) ?? []).length);
  expect(examples.length).toBeGreaterThan(40);
  expect(await compile(Object.fromEntries(examples))).toBe('');
}, 180_000);

test('a type error fails an example of any shape', async () => {
  const wrong = {
    statement: 'const envelope: Interceptor = async (ctx, next) => next();',
    returned: 'return redirect(post.id);',
    method: "one(@Param('id', 7) id: number) {}",
    decorator: "@ResolveParam('id', (id, ctx) => ctx.resolve(Users).fnid(id))",
    parameter: '@Param(7) id: number',
    mixed: 'const Local = createParamDecorator((ctx, name: string) => name);\nprofile(@Local(7) user: User) {}',
    commented: '// On a method: @ApiResponse({ stauts: 404 })',
    provider: '{ provide: Users, useClas: Users }',
  };
  const errors = await compile(wrong);
  expect(Object.keys(wrong).filter((name) => !new RegExp(`^${name}\\.ts.*error TS2`, 'm').test(errors))).toEqual([]);
}, 180_000);
