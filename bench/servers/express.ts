import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import express from 'express';
import { Order } from './order';
import { findPost, PORT, receiptFor, WIDE_ACTIONS, WIDE_CONTROLLERS } from './setup';

const app = express();

app.get('/hello', (_req, res) => res.json({ hello: 'world' }));

app.get('/scoped', (_req, res) => res.json({ count: 1 }));

app.get(
  '/users/:userId/posts/:postId',
  (_req, res, next) => {
    res.setHeader('X-Stamp', 'yes');
    next();
  },
  (req, res, next) => (req.headers['x-key'] === 'secret' ? next() : res.sendStatus(403)),
  async ({ params, query }, res) => {
    const [userId, postId] = [Number(params.userId), Number(params.postId)];
    if (!Number.isInteger(userId) || !Number.isInteger(postId)) res.sendStatus(400);
    else res.json({ data: await findPost(userId, postId, query.full === 'true') });
  },
);

// Express has no validation of its own, so it gets the libraries that the decorator frameworks use.
app.post('/orders', express.json(), (req, res) => {
  const order = plainToInstance(Order, req.body as object);
  if (validateSync(order, { whitelist: true }).length > 0) res.sendStatus(400);
  else res.status(201).json(receiptFor(order));
});

for (const index of WIDE_CONTROLLERS) {
  const router = express.Router();
  for (const action of WIDE_ACTIONS) router.get(`/a${action}/:id`, ({ params }, res) => res.json({ id: params.id }));
  app.use(`/r${index}`, router);
}

app.listen(PORT, '127.0.0.1');
