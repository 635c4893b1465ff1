import { createApp } from 'tramline';
import site from './app';

async function main(): Promise<void> {
  const app = await createApp({ ...site, shutdown: { signals: true } });
  console.log(`The site is at ${await app.listen(process.env.PORT || 3000, process.env.HOST)}`);
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
