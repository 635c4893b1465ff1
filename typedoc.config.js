// `npm run docs` builds the manual and the API reference into site/. Any warning fails it.
const { readFileSync } = require('node:fs');
const { exports: entries } = require('./package.json');

// The README's list of the pages gives their order.
const manual = readFileSync('README.md', 'utf8').split('## The manual')[1];
const pages = [...manual.matchAll(/^\| \[.*?\]\((docs\/[\w-]+\.md)\)/gm)].map(([, page]) => page);

module.exports = {
  name: 'Tramline',
  out: 'site',
  entryPoints: Object.keys(entries)
    .filter((entry) => entry !== './package.json')
    .map((entry) => `src/${entry === '.' ? 'index' : entry.slice(2)}.ts`),
  projectDocuments: [...pages, 'CONTRIBUTING.md', 'samples/*/README.md'],
  plugin: ['./scripts/site-plugin.js'],
  customCss: 'scripts/site.css',
  // Each page starts with a heading of its own.
  headings: { readme: false, document: false },
  sort: ['documents-first', 'alphabetical-ignoring-documents'],
  sortEntryPoints: false,
  searchInComments: true,
  searchInDocuments: true,
  disableSources: true,
  excludeExternals: true,
  excludeInternal: true,
  skipErrorChecking: true,
  highlightLanguages: ['console', 'diff', 'javascript', 'json', 'nginx', 'shellscript', 'typescript', 'yaml'],
  validation: { notDocumented: true, invalidLink: true, invalidPath: true, rewrittenLink: true, notExported: false },
  requiredToBeDocumented: ['Class', 'Enum', 'Function', 'Interface', 'TypeAlias', 'Variable'],
  treatWarningsAsErrors: true,
};
