import cors from '@fastify/cors';
import helmet from '@fastify/helmet';
import Fastify from 'fastify';
import { PORT } from '../setup';
import { HAS_STACK, ROWS } from './rows';

const [string, integer, boolean] = ['string', 'integer', 'boolean'].map((type) => ({ type }));
const object = (properties: object): object => ({ type: 'object', properties });
const member = object({
  id: integer,
  name: string,
  email: string,
  role: string,
  active: boolean,
  createdAt: { ...string, format: 'date-time' },
  team: object({ id: integer, name: string }),
});

async function main(): Promise<void> {
  const app = Fastify({ logger: false });
  if (HAS_STACK) await app.register(helmet).register(cors);

  // Fastify hides a field by leaving it out of the response schema, so it has no use for instances.
  for (const path of ['/list', '/rows']) {
    app.get(path, { schema: { response: { 200: { type: 'array', items: member } } } }, async () => ROWS);
  }

  app.get<{ Params: { id: number } }>(
    '/stack/:id',
    {
      schema: { params: object({ id: integer }), response: { 200: object({ id: integer }) } },
      preValidation(request, reply, done) {
        if (request.headers['x-key'] === 'secret') done();
        else reply.code(403).send();
      },
    },
    async ({ params }) => ({ id: params.id }),
  );

  await app.listen({ port: PORT, host: '127.0.0.1' });
}

void main();
