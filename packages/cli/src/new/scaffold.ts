import { join } from 'node:path';
import { readManifest } from '../app/manifest';
import { PACKAGE_MANAGERS, type PackageManagerName } from '../app/package-manager';
import { BUILT_IN_TEMPLATES, renderTemplates, type Values } from '../files/templates';

export type TestRunner = keyof typeof TEST_PACKAGES;

export interface Choices {
  readonly name: string;
  /** The value of `"tramline"` in the app's dependencies. */
  readonly tramline: string;
  readonly manager: PackageManagerName;
  readonly test: TestRunner;
  readonly esm: boolean;
}

const DEV_PACKAGES = {
  '@types/node': '^20.19.0',
  '@types/supertest': '^7.0.0',
  supertest: '^7.0.0',
  typescript: '~6.0',
};

const TEST_PACKAGES = {
  jest: { '@jest/globals': '^30.0.0', jest: '^30.0.0', 'ts-jest': '^29.4.15' },
  // Vitest 5 needs Node 22. It also takes older versions of Vite, whose compiler emits no decorator metadata.
  vitest: { vite: '^8.0.0', vitest: '^4.1.0' },
};

const ESM_JEST = 'node --experimental-vm-modules --disable-warning=ExperimentalWarning node_modules/jest/bin/jest.js';

/** The Dockerfile's commands. `tool` installs the package manager, where Node's image lacks it. */
const IMAGE = {
  npm: { tool: '', cleanInstall: 'npm ci', prune: 'npm prune --omit=dev' },
  pnpm: {
    tool: 'RUN npm install --global --allow-scripts=pnpm pnpm@12\n',
    cleanInstall: 'pnpm install --frozen-lockfile',
    prune: 'pnpm prune --prod',
  },
  bun: {
    tool: 'RUN npm install --global --allow-scripts=bun bun@1\n',
    cleanInstall: 'bun install --frozen-lockfile',
    prune: 'rm -r node_modules && bun install --frozen-lockfile --production',
  },
};

/** The files of a new app, by relative path. */
export function scaffold(choices: Choices, runningCopy: string): Map<string, string> {
  const { name, tramline, manager, test, esm } = choices;
  const { dependencies } = readManifest(runningCopy);
  const sets = ['app', test === 'jest' ? `app-jest-${esm ? 'esm' : 'cjs'}` : 'app-vitest', `app-${manager}`];
  const values = {
    name,
    tramline: JSON.stringify(tramline),
    // With these ranges, the app and the framework share one copy of each.
    classTransformer: newestRange(dependencies!['class-transformer']!),
    classValidator: newestRange(dependencies!['class-validator']!),
    type: esm ? 'module' : 'commonjs',
    js: esm ? '.js' : '',
    ...testValues(choices),
    ...packageManagerValues(choices),
  };
  return renderTemplates(
    sets.map((set) => join(BUILT_IN_TEMPLATES, set)),
    values,
  );
}

function testValues({ test, esm }: Choices): Values {
  const packages = Object.entries({ ...DEV_PACKAGES, ...TEST_PACKAGES[test] }).sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    devDependencies: packages.map(([name, range]) => `"${name}": "${range}"`).join(',\n    '),
    testCommand: test === 'vitest' ? 'vitest run' : esm ? ESM_JEST : 'jest',
    testModule: test === 'vitest' ? 'vitest' : '@jest/globals',
  };
}

function packageManagerValues({ manager, tramline }: Choices): Values {
  const { lockfile, run, exec } = PACKAGE_MANAGERS[manager];
  const installFiles = ['package.json', lockfile, ...(manager === 'pnpm' ? ['pnpm-workspace.yaml'] : [])];
  const vendor = tramline.startsWith('file:vendor/') ? '\nCOPY vendor vendor' : '';
  return { manager, run, exec, copyInstallFiles: `COPY ${installFiles.join(' ')} ./${vendor}`, ...IMAGE[manager] };
}

/** The last of a range's alternatives. The others are for apps that already have an older version. */
function newestRange(range: string): string {
  return range.split('||').at(-1)!.trim();
}
