import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdir, realpath, rm, symlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export type Unlock = () => Promise<void>;

/**
 * Claims a folder for this process, or rejects if another has. A claim is a listening socket, which unlike a file with
 * a process id stops counting the moment that that process dies. Each process makes its claim before it looks for those
 * of others, so of two that start together at least one sees the other.
 */
export async function lockFolder(path: string): Promise<Unlock> {
  const folder = await realpath(path);
  // Windows has named pipes instead, and lets only one process listen on each.
  if (process.platform === 'win32') return closerOf(await listenAt(join('\\\\?\\pipe', folder)));

  const claim = `${randomBytes(6).toString('hex')}.lock`;
  // A socket's path must fit in about 100 bytes, which the folder's may not.
  const shortcut = join(tmpdir(), claim);
  await symlink(folder, shortcut);
  try {
    const close = closerOf(await listenAt(join(shortcut, claim)));
    const unlock = (): Promise<void> => rm(join(folder, claim), { force: true }).finally(close);
    for (const other of (await readdir(folder)).filter((name) => name.endsWith('.lock') && name !== claim)) {
      if (await isHeld(join(shortcut, other))) {
        await unlock();
        throw new Error(`Another process is using ${folder}. Stop it, or set DATA_DIR or DATABASE_URL.`);
      }
      await rm(join(folder, other), { force: true });
    }
    return unlock;
  } finally {
    await rm(shortcut);
  }
}

async function listenAt(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).listen(path);
  await once(server, 'listening');
  return server.unref();
}

function closerOf(server: Server): Unlock {
  return () => new Promise((resolve) => server.close(() => resolve()));
}

function isHeld(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => resolve(true)).end();
    socket.on('error', ({ code }: NodeJS.ErrnoException) => resolve(code !== 'ECONNREFUSED' && code !== 'ENOENT'));
  });
}
