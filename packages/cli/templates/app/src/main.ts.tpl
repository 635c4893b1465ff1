import { createApp } from 'tramline';
import definition from './app{{js}}';

async function main(): Promise<void> {
  const app = await createApp({ ...definition, shutdown: { ...definition.shutdown, signals: true } });
  const url = await app.listen(process.env.PORT || 3000, process.env.HOST || '127.0.0.1');
  console.log(`Listening on ${url}, with the docs at ${url}/docs`);
}

main().catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
