import { route, type AppOptions, type Context } from 'tramline';
import { serve } from '../support/serve';

export const GET_ROOT = 'GET / HTTP/1.1\r\nHost: localhost\r\n\r\n';

/** An app whose only route is `GET /`. `errors` gives the messages of the errors that were logged. */
export async function answering(handler: (ctx: Context) => unknown, options: AppOptions = {}) {
  const served = await serve({ controllers: [route('GET', '/', handler)], ...options });
  const errors = () =>
    served.logs.filter(({ level }) => level === 'error').map((line) => line.err?.message ?? line.message);
  return { ...served, errors };
}
