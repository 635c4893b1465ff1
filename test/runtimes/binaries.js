// `node test/runtimes/binaries.js node24` prints the path of that binary.
const { existsSync } = require('node:fs');
const { delimiter, dirname, join } = require('node:path');
const { installPackages } = require('./install-packages');

const { platform, arch } = process;

/** Where each binary is, below node_modules. */
const BINARIES = {
  ...Object.fromEntries([20, 22, 24, 26].map((major) => [`node${major}`, `node${major}-${platform}-${arch}/bin/node`])),
  bun: `@oven/bun-${platform}-${arch === 'arm64' ? 'aarch64' : arch}/bin/bun`,
  deno: `@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}/deno`,
  pnpm: `@pnpm/exe.${platform}-${arch}/pnpm`,
};

/** The path of node20, node22, node24, node26, bun, deno or pnpm. The first call installs them all. */
function binaryOf(name) {
  if (!Object.hasOwn(BINARIES, name)) throw new Error(`"${name}" is none of ${Object.keys(BINARIES).join(', ')}.`);
  const path = join(installPackages(__dirname), BINARIES[name]);
  if (!existsSync(path)) throw new Error(`test/runtimes/package.json has no ${name} for ${platform} on ${arch}.`);
  return path;
}

/** `path`, with the folders of these binaries first, so that a command finds them by their usual names. */
function pathWith(names, path = process.env.PATH) {
  return [...names.map((name) => dirname(binaryOf(name))), path].join(delimiter);
}

module.exports = { binaryOf, pathWith };

if (require.main === module) console.log(binaryOf(process.argv[2]));
