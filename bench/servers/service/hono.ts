import { serve } from '@hono/node-server';
import { zValidator } from '@hono/zod-validator';
import { Hono } from 'hono';
import { cors } from 'hono/cors';
import { secureHeaders } from 'hono/secure-headers';
import { z } from 'zod';
import { PORT } from '../setup';
import { HAS_STACK, ROWS } from './rows';

const app = new Hono();
if (HAS_STACK) app.use(secureHeaders(), cors());

// Hono has no way of its own to hide a field, so the handler leaves it out.
app.on('GET', ['/list', '/rows'], async (c) => c.json(ROWS.map(({ passwordHash, ...shown }) => shown)));

app.get(
  '/stack/:id',
  async (c, next) => (c.req.header('x-key') === 'secret' ? next() : c.body(null, 403)),
  zValidator('param', z.object({ id: z.coerce.number().int() })),
  async (c) => c.json({ id: c.req.valid('param').id }),
);

serve({ fetch: app.fetch, port: PORT, hostname: '127.0.0.1' });
