const { execFileSync } = require('node:child_process');
const { randomUUID } = require('node:crypto');
const { chownSync, existsSync, mkdirSync, readdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { findProgram } = require('./program');

const DEBIAN = '/usr/lib/postgresql';

/** Resolves to the URL of an empty database. */
async function startPostgres(sandbox) {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = versions.map((version) => join(DEBIAN, version, 'bin'));
  const [home, password, port] = [join(sandbox.folder, 'postgres'), randomUUID(), await sandbox.freePort()];
  const owner = ownerOfServer();
  mkdirSync(home, 0o700);
  writeFileSync(join(home, 'password'), password);
  for (const path of [home, join(home, 'password')]) chownSync(path, owner.uid, owner.gid);

  const options = { ...owner, cwd: home, env: { LC_ALL: 'C' }, stopSignal: 'SIGINT' };
  const start = (name, args) => sandbox.start(name, findProgram(name, folders), ['-D', 'data', ...args], options);
  const login = ['--username=sample', '--pwfile=password', '--auth=scram-sha-256'];
  await start('initdb', [...login, '--encoding=UTF8', '--no-sync']).succeeds();
  await start('postgres', ['-h', '127.0.0.1', '-p', String(port), '-k', '']).prints('ready to accept connections');
  return `postgres://sample:${password}@127.0.0.1:${port}/postgres`;
}

/** PostgreSQL refuses to run as root. */
function ownerOfServer() {
  if (process.getuid() !== 0) return { uid: process.getuid(), gid: process.getgid() };
  const id = (flag) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

module.exports = { startPostgres };
