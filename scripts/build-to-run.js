// Builds just enough to run the projects named as arguments: the main entry, and no types. Checking the types would
// need those of every library.
const { mkdirSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { transpileModule } = require('typescript');
const { bundlePackages } = require('./bundle-packages');

const root = join(__dirname, '..');
const { target, experimentalDecorators, emitDecoratorMetadata } = require('../tsconfig.base.json').compilerOptions;
const compilerOptions = { target, experimentalDecorators, emitDecoratorMetadata, module: 'commonjs' };

/**
 * A boot compares the types with their `source`, through the command, which is not built here. The project is as it was
 * committed, and the tests have compared them for that commit.
 */
const TRUST_TYPES = 'delete exports.types.source;\n';

bundlePackages(root);
for (const project of ['.', ...process.argv.slice(2)]) {
  const sources = join(root, project, 'src');
  for (const name of readdirSync(sources, { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const output = join(root, project, 'dist', name.replace(/ts$/, 'js'));
    mkdirSync(dirname(output), { recursive: true });
    const { outputText } = transpileModule(readFileSync(join(sources, name), 'utf8'), { compilerOptions });
    writeFileSync(output, name === 'tramline.gen.ts' ? outputText + TRUST_TYPES : outputText);
  }
}
