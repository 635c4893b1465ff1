const { join } = require('node:path');

const ROOT = join(__dirname, '../../../..');

/** The tests that `npm test` runs on the embedded database. Each makes a database of its own on this server. */
async function apiSuite(sandbox, databaseUrl) {
  const args = ['--experimental-vm-modules', 'node_modules/jest/bin/jest.js', '--runInBand', 'test/realworld/'];
  const env = { ...process.env, DATABASE_URL: databaseUrl, FORCE_COLOR: '0' };
  const jest = sandbox.start('jest', process.execPath, args, { cwd: ROOT, env });
  await jest.succeeds();
  return /^Tests: +(.*)/m.exec(jest.output)?.[1] ?? 'passed';
}

module.exports = { apiSuite };
