import { createApp } from 'tramline';
import blog from './app';
import { EditorKey } from './steps';

async function main(): Promise<void> {
  const app = await createApp({ ...blog, shutdown: { signals: true } });
  const url = await app.listen(process.env.PORT || 3000);
  const key = process.env.EDITOR_KEY ? '$EDITOR_KEY' : app.resolve(EditorKey);
  console.log(`The blog is at ${url}. Try:
  curl ${url}/users/1/posts
  curl ${url}/users/1/posts/drafts -H "Authorization: Bearer ${key}"`);
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
