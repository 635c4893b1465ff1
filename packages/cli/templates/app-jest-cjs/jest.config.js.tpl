// Leave isolatedModules off: compiling one file at a time erases types that Tramline reads from decorators.
const tsconfig = { module: 'commonjs', moduleResolution: 'bundler' };

/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/src'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig }] },
};
