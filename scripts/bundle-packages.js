const { join } = require('node:path');
const { buildSync } = require('esbuild');

/**
 * Every app loads core and http at each start, and Node takes much longer over 200 small files than over two large
 * ones. In one scope, calls from file to file are also direct.
 */
function bundlePackages(root) {
  for (const name of ['core', 'http']) {
    buildSync({
      absWorkingDir: join(root, 'packages', name),
      entryPoints: ['src/index.ts'],
      outfile: 'dist/bundle.js',
      bundle: true,
      packages: 'external',
      platform: 'node',
      target: 'node20',
      sourcemap: 'linked',
      // esbuild's exports are getters on a dictionary, which V8 cannot inline on the request path.
      footer: { js: "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });" },
    });
  }
}

module.exports = { bundlePackages };
