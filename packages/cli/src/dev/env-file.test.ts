import { parse } from 'dotenv';
import fc from 'fast-check';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseEnv, readEnvFile } from './env-file';

const CLEAN = 'NAME=Zoë\n# A comment\nURL="http://a/#b"\nKEY="one\ntwo"\n';
const VARIABLES = { NAME: 'Zoë', URL: 'http://a/#b', KEY: 'one\ntwo' };

const folder = mkdtempSync(join(tmpdir(), 'tramline-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer) {
  writeFileSync(join(folder, '.env'), content);
  return readEnvFile(join(folder, '.env'));
}

it.each<[string, string | Buffer]>([
  ['a clean file', CLEAN],
  ['a byte order mark', `\uFEFF${CLEAN}`],
  ['a mark where two files were joined', CLEAN.replace('URL', '\uFEFFURL')],
  ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16()],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['export', CLEAN.replace(/^(?=\w+=)/gm, 'export  ')],
  ['single quotes', CLEAN.replaceAll('"', "'")],
  ['spaces and comments', '\tNAME = Zoë # hers\n  \n  # A=1\nURL= "http://a/#b" # c\nKEY="one\\ntwo"'],
  ['a comment in Latin-1', Buffer.concat([Buffer.from('# café\n', 'latin1'), Buffer.from(CLEAN)])],
])('reads %s', (_, content) => {
  expect(read(content)).toEqual({ variables: VARIABLES, skippedLines: [] });
});

it.each([
  ['a value in Latin-1', Buffer.from(CLEAN, 'latin1'), 'The value of NAME is in another encoding'],
  ['UTF-16 added to UTF-8', Buffer.concat([Buffer.from(CLEAN), Buffer.from('A=1\n', 'utf16le')]), 'It mixes'],
])('refuses %s', (_, content, message) => {
  expect(() => read(content)).toThrow(message);
});

it('tells which lines it skips, and goes on after them', () => {
  expect(parseEnv('A="1\n2"\nset B=2\nC=3')).toEqual({ variables: { A: '1\n2', C: '3' }, skippedLines: [3] });
});

it('takes nothing from a folder or a missing file', () => {
  mkdirSync(join(folder, 'venv'));
  for (const name of ['venv', 'missing']) expect(readEnvFile(join(folder, name)).variables).toEqual({});
});

it('agrees with dotenv, which tramline/config reads the same file with', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'é', ' ', '=', '#', '$A', '\\n', ':'), maxLength: 6 });
  const quoted = fc.tuple(fc.constantFrom('"', "'", '`'), text, fc.constantFrom('', '\n', '\nB=1'));
  const value = fc.oneof(
    text,
    quoted.map(([quote, start, end]) => quote + start + end + quote),
  );
  const line = fc.tuple(
    fc.constantFrom('', ' ', 'export '),
    fc.constantFrom('A', 'B', 'c.d'),
    fc.constantFrom('=', ' = '),
    value,
    fc.constantFrom('\n', '\r\n', ' # note\n', '\n\n# note\n'),
  );
  const files = fc.array(line).map((lines) => lines.flat().join(''));
  fc.assert(
    fc.property(files, (file) => void expect(parseEnv(file).variables).toEqual(parse(file))),
    { seed: 1, numRuns: 500 },
  );
});
