import { createApp } from 'tramline';
import tracker from './app';
import { Env } from './env';

async function main(): Promise<void> {
  const app = await createApp(tracker);
  const { PORT, HOST } = app.resolve(Env);
  try {
    console.log(`The board is at ${await app.listen(PORT, HOST)}`);
  } catch (error) {
    // The database and the digest's timer would keep the process alive.
    await app.close();
    throw error;
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
