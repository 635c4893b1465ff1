import { PGlite } from '@electric-sql/pglite';
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from 'pg';

const { DATABASE_URL } = process.env;
const root = join(__dirname, '../../..');

/** An empty database: `env` points the sample at it. */
export interface Storage {
  env: Record<string, string>;
  remove(): Promise<void>;
}

/** On the server that DATABASE_URL names, or else embedded. */
export const emptyStorage = DATABASE_URL ? () => emptyDatabase(DATABASE_URL) : emptyFolder;

async function emptyDatabase(serverUrl: string): Promise<Storage> {
  const run = async (statement: string) => {
    const client = new Client(serverUrl);
    await client.connect();
    await client.query(statement).finally(() => client.end());
  };
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await run(`create database ${name}`);
  const url = Object.assign(new URL(serverUrl), { pathname: name });
  return { env: { DATABASE_URL: url.href }, remove: () => run(`drop database ${name} with (force)`) };
}

async function emptyFolder(): Promise<Storage> {
  const folder = await mkdtemp(join(tmpdir(), 'realworld-'));
  await cp(await blankPostgres(), join(folder, 'postgres'), { recursive: true });
  return { env: { DATA_DIR: folder }, remove: () => rm(folder, { recursive: true }) };
}

/** Making PostgreSQL's own files takes seconds, so that is done once for each version of PGlite. */
async function blankPostgres() {
  const { version } = require(join(root, 'node_modules/@electric-sql/pglite/package.json'));
  const cache = join(root, 'node_modules/.cache');
  const blank = join(cache, `blank-pglite-${version}`);
  if (existsSync(blank)) return blank;
  await mkdir(cache, { recursive: true });
  const draft = await mkdtemp(`${blank}-`);
  await (await PGlite.create(draft)).close();
  // Another worker may have finished first.
  await rename(draft, blank).catch(() => rm(draft, { recursive: true }));
  return blank;
}
