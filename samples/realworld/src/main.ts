import { createApp } from 'tramline';
import realworld from './app';

async function main(): Promise<void> {
  const app = await createApp(realworld);
  try {
    const url = await app.listen(process.env.PORT || 3000, process.env.HOST || undefined);
    console.log(`The RealWorld API is at ${url}/api, and its docs at ${url}/docs`);
  } catch (error) {
    // The open database would keep the process alive.
    await app.close();
    throw error;
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
