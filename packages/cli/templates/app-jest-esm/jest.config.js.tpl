// Leave isolatedModules off: compiling one file at a time erases types that Tramline reads from decorators.
const tsconfig = { module: 'es2022', moduleResolution: 'bundler', esModuleInterop: true };

/** @type {import('jest').Config} */
export default {
  roots: ['<rootDir>/src'],
  extensionsToTreatAsEsm: ['.ts'],
  // Imports name the compiled .js file, and the tests run on the source.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': ['$1.ts', '$1.js'] },
  transform: { '\\.ts$': ['ts-jest', { tsconfig, useESM: true }] },
};
