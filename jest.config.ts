import type { Config } from 'jest';

const config: Config = {
  roots: ['<rootDir>/packages', '<rootDir>/samples', '<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These need the registry or a browser: see `npm run test:system` and `npm run test:runtimes`.
  testPathIgnorePatterns: ['<rootDir>/test/(system|runtimes)/'],
  modulePathIgnorePatterns: ['<rootDir>/(packages|samples)/[^/]+/(dist|templates)/'],
  // Tests run on the source, so that a change needs no build.
  moduleNameMapper: {
    '^tramline$': '<rootDir>/src/index.ts',
    '^tramline/(\\w+)$': '<rootDir>/src/$1.ts',
    '^@tramline/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
  },
  transform: {
    '\\.ts$': [
      'ts-jest',
      {
        tsconfig: {
          target: 'es2023',
          module: 'commonjs',
          moduleResolution: 'bundler',
          composite: false,
          isolatedModules: true,
          esModuleInterop: true,
          strict: true,
          experimentalDecorators: true,
          emitDecoratorMetadata: true,
        },
      },
    ],
  },
  maxWorkers: '100%',
  // This only ends a test that hangs. On a busy machine, one that takes a few seconds can take ten times as long.
  testTimeout: 180_000,
};

export default config;
