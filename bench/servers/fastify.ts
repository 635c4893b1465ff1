import Fastify from 'fastify';
import { findPost, PORT, receiptFor, WIDE_ACTIONS, WIDE_CONTROLLERS } from './setup';

const app = Fastify({ logger: false });
const [string, integer, boolean] = ['string', 'integer', 'boolean'].map((type) => ({ type }));
const object = (properties: object, more?: object): object => ({ type: 'object', properties, ...more });

// Fastify's docs advise response schemas for speed.
app.get('/hello', { schema: { response: { 200: object({ hello: string }) } } }, () => ({ hello: 'world' }));

app.get('/scoped', { schema: { response: { 200: object({ count: integer }) } } }, () => ({ count: 1 }));

app.get<{ Params: { userId: number; postId: number }; Querystring: { full: boolean } }>(
  '/users/:userId/posts/:postId',
  {
    schema: {
      params: object({ userId: integer, postId: integer }),
      querystring: object({ full: boolean }),
      response: { 200: object({ data: object({ userId: integer, postId: integer, full: boolean }) }) },
    },
    onRequest(_request, reply, done) {
      reply.header('X-Stamp', 'yes');
      done();
    },
    preValidation(request, reply, done) {
      if (request.headers['x-key'] === 'secret') done();
      else reply.code(403).send();
    },
    preSerialization: async (_request, _reply, data) => ({ data }),
  },
  ({ params, query }) => findPost(params.userId, params.postId, query.full),
);

const line = object(
  {
    sku: { ...string, minLength: 3, maxLength: 32 },
    quantity: { ...integer, minimum: 1 },
    price: { type: 'number', minimum: 0 },
  },
  { required: ['sku', 'quantity', 'price'], additionalProperties: false },
);
const order = object(
  { email: { ...string, format: 'email' }, note: string, lines: { type: 'array', items: line } },
  { required: ['email', 'lines'], additionalProperties: false },
);
app.post<{ Body: { email: string; lines: object[] } }>(
  '/orders',
  { schema: { body: order, response: { 201: object({ email: string, lines: integer, fields: integer }) } } },
  (request, reply) => {
    reply.code(201);
    return receiptFor(request.body);
  },
);

// These have none: with a thousand response schemas, Fastify was a fifth slower on every workload.
for (const index of WIDE_CONTROLLERS) {
  for (const action of WIDE_ACTIONS) {
    app.get<{ Params: { id: string } }>(`/r${index}/a${action}/:id`, ({ params }) => ({ id: params.id }));
  }
}

void app.listen({ port: PORT, host: '127.0.0.1' });
