import { scanModule } from './scan-module';

const found = (code: string) => scanModule(code).imports.map(({ form, specifier }) => `${form} ${specifier}`);

it.each([
  ['import "a"; import b, { from } from \'b\'; import * as c from "c";', ['statement a', 'statement b', 'statement c']],
  ['export * from "a"; export * as b from "b"; export { c } from "c";', ['statement a', 'statement b', 'statement c']],
  ['import { "a name" as a } from "a"; export { a }; from("b");', ['statement a']],
  ['require("a"); [...require(`b`)]; require.resolve("c");', ['require a', 'require b', 'resolve c']],
  ['import(/* why */ "a", {}); import.meta.resolve("b");', ['call a', 'url b']],
  ['`${{ a: require("a") }.a} require("no") ${`${import("b")}`}`', ['require a', 'call b']],
  ['a / require("a") / b; (a) / require("b") / 2; a++ / require("c") / 2', ['require a', 'require b', 'require c']],
  ['a.return / require("a") / 2; /["\'`/]/.test(require("b"))', ['require a', 'require b']],
  ["#!/usr/bin/env node'\nrequire(\"a\"); ''", ['require a']],
])('finds the imports of %s', (code, imports) => {
  expect(found(code)).toEqual(imports);
});

it.each([
  '// require("a")\n/* import "a"; */',
  '"require(\'a\')"; \'\\\' require("a")\'; `\\${require("a")}\nimport a from "a";`',
  'x = /require("a")/; if (x) /require("a")/.test(y); {} /require("a")/; return /require("a")/',
  'loader.require("a"); loader?.import("a"); this.#require("a"); myrequire("a"); x = { import: "a", from: "a" };',
  'require("a" + b); import(`a${b}`);',
])('finds none in %s', (code) => {
  expect(found(code)).toEqual([]);
});

it.each([
  ['scan(__dirname)', '__dirname'],
  ['function load() { require(name); }', 'require'],
  ['module.exports = 1', 'module'],
  ['const __dirname = import.meta.dirname; scan(__dirname)', undefined],
  ['typeof require === "function" && require(name)', undefined],
  ['list.map((module) => module.name); x = { __dirname: 1 }', undefined],
])('tells whether %s needs CommonJS', (code, name) => {
  expect(scanModule(code).commonJsName).toBe(name);
});
