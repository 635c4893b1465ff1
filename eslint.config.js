const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const js = require('@eslint/js');
const { defineConfig, globalIgnores } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

/** The folders of packages/http/src, in the order of the data. Each may import only those before it. */
const HTTP_FOLDERS = [
  'errors',
  'node-internals',
  'libraries',
  'formats',
  'files',
  'proxy',
  'views',
  'state',
  'protocol',
  'express',
  'types',
  'contracts',
  'decorators',
  'compile',
  'routing',
  'chain',
  'binding',
  'serialize',
  'response',
  'replies',
  'static',
  'failure',
  'dispatch',
  'built-ins',
  'plugins',
  'server',
];

/** The workspaces that each package may import. */
const PACKAGE_IMPORTS = {
  core: [],
  http: ['core'],
  openapi: ['http'],
  cli: ['http', 'openapi'],
  config: ['http'],
  schedule: ['http'],
  ws: ['http'],
  otel: ['http'],
  nest: ['http'],
};

/** The packages that anyone could have written, because they use only what `tramline` exports. */
const PUBLIC_ONLY = ['config', 'schedule', 'otel', 'nest'];

const PUBLIC_NAMES = [
  ...readFileSync(join(__dirname, 'src/index.ts'), 'utf8').matchAll(/^export [^{]*\{([^}]*)\}/gm),
].flatMap(([, list]) => list.match(/\w+(?=\s*(,|$))/g));

const UNIT_TESTS = ['**/*.test.ts'];

function fence(files, patterns, ignores = []) {
  return { files, ignores, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

function packagePatterns(name) {
  const others = Object.keys(PACKAGE_IMPORTS).filter((other) => !PACKAGE_IMPORTS[name].includes(other));
  return [
    {
      regex: `^(tramline(/|$)|@tramline/(${others.join('|')})$|@tramline/\\w+/)|/(core|http|openapi|cli)/(src|dist)`,
      message: `packages/${name} may import only the entry of: ${PACKAGE_IMPORTS[name].join(', ') || 'no workspace'}.`,
    },
    {
      regex: '^typescript$',
      allowTypeImports: true,
      message: "Load the app's own compiler, which may be TypeScript 7.",
    },
    ...(PUBLIC_ONLY.includes(name)
      ? [
          {
            regex: '^@tramline/',
            allowImportNames: PUBLIC_NAMES,
            message: `packages/${name} may use only the names that src/index.ts exports.`,
          },
        ]
      : []),
    ...(name === 'core' ? [{ regex: '^(node:)?(http|https|http2|net)$', message: 'core knows nothing of HTTP.' }] : []),
  ];
}

module.exports = defineConfig(
  globalIgnores(['**/dist/', '**/node_modules/', 'coverage/', 'site/', '.scratch/', 'packages/cli/templates/']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      // Scripts are CommonJS, and the framework loads seldom-used libraries on first use.
      '@typescript-eslint/no-require-imports': 'off',
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    ignores: UNIT_TESTS,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: [...UNIT_TESTS, 'test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  { files: ['samples/*/public/**'], languageOptions: { globals: globals.browser } },
  Object.keys(PACKAGE_IMPORTS).map((name) => fence([`packages/${name}/src/**`], packagePatterns(name))),
  HTTP_FOLDERS.map((folder, index) =>
    fence(
      [`packages/http/src/${folder}/**`],
      [
        ...packagePatterns('http'),
        {
          regex: `^(\\.\\./)+(${[...HTTP_FOLDERS.slice(index + 1), 'index'].join('|')})(/|$)`,
          message: `Imports point one way: ${HTTP_FOLDERS.join(' → ')}. A folder imports only those before it.`,
        },
      ],
      UNIT_TESTS,
    ),
  ),
  fence(
    ['samples/**', 'test/**', 'bench/**'],
    [{ regex: '^@tramline/|/packages/', message: "Import 'tramline', as a user would." }],
  ),
);
