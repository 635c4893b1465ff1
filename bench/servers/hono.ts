import { serve } from '@hono/node-server';
import { zValidator } from '@hono/zod-validator';
import { Hono } from 'hono';
import { z } from 'zod';
import { findPost, PORT, receiptFor, WIDE_ACTIONS, WIDE_CONTROLLERS } from './setup';

const app = new Hono();

app.get('/hello', (c) => c.json({ hello: 'world' }));

app.get('/scoped', (c) => c.json({ count: 1 }));

// Hono's docs advise a validation library, and show Zod first.
const integer = z.coerce.number().int();
app.get(
  '/users/:userId/posts/:postId',
  async (c, next) => {
    c.header('X-Stamp', 'yes');
    await next();
  },
  async (c, next) => (c.req.header('x-key') === 'secret' ? next() : c.body(null, 403)),
  zValidator('param', z.object({ userId: integer, postId: integer })),
  zValidator('query', z.object({ full: z.stringbool() })),
  async (c) => {
    const { userId, postId } = c.req.valid('param');
    return c.json({ data: await findPost(userId, postId, c.req.valid('query').full) });
  },
);

const line = z.object({ sku: z.string().min(3).max(32), quantity: z.int().min(1), price: z.number().min(0) });
const order = z.object({ email: z.email(), note: z.string().optional(), lines: z.array(line) });
app.post('/orders', zValidator('json', order), (c) => c.json(receiptFor(c.req.valid('json')), 201));

for (const index of WIDE_CONTROLLERS) {
  for (const action of WIDE_ACTIONS) app.get(`/r${index}/a${action}/:id`, (c) => c.json({ id: c.req.param('id') }));
}

serve({ fetch: app.fetch, port: PORT, hostname: '127.0.0.1' });
