import cors from 'cors';
import express from 'express';
import helmet from 'helmet';
import { PORT } from '../setup';
import { HAS_STACK, ROWS } from './rows';

const app = express();
if (HAS_STACK) app.use(helmet(), cors());

// Express has no way of its own to hide a field, so the handler leaves it out.
app.get(['/list', '/rows'], async (_req, res) => {
  res.json(ROWS.map(({ passwordHash, ...shown }) => shown));
});

app.get(
  '/stack/:id',
  (req, res, next) => (req.headers['x-key'] === 'secret' ? next() : res.sendStatus(403)),
  async ({ params }, res) => {
    const id = Number(params.id);
    if (Number.isInteger(id)) res.json({ id });
    else res.sendStatus(400);
  },
);

app.listen(PORT, '127.0.0.1');
