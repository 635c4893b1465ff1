import { ApolloServer } from '@apollo/server';
import { expressMiddleware } from '@as-integrations/express5';
import express from 'express';
import { mount, type Context } from 'tramline';
import { serve } from '../support/serve';
import { parsers, placements } from './placements';

const apollo = new ApolloServer<{ user?: string }>({
  typeDefs: 'type Query { me: String, line(id: Int!): String } type Mutation { rename(name: String!): String }',
  resolvers: {
    Query: { me: (_, __, { user }) => user, line: (_, { id }) => `Line ${id}` },
    Mutation: { rename: (_, { name }) => name },
  },
  allowBatchedHttpRequests: true,
  stopOnTerminationSignals: false,
});
const graphql = () => expressMiddleware(apollo, { context: async ({ req }) => ({ user: req.get('X-User') }) });

beforeAll(() => apollo.start());
afterAll(() => apollo.stop());

describe.each(placements)('Apollo Server in $name', (placement) => {
  // A mount in controllers gets no body from bodyParser(), and Apollo does not read one itself.
  const fitting = parsers.filter(({ name }) => placement.name.startsWith('middleware') || name.startsWith('express'));

  test.each(fitting)('answers queries, mutations and batches, with $name', async (parser) => {
    const { http } = await serve(parser.options(placement, '/graphql', graphql()));
    const path = `${placement.base}/graphql`;

    await http
      .post(path)
      .set('X-User', 'Ada')
      .send({ query: '{ me }' })
      .expect(200, { data: { me: 'Ada' } });
    await http
      .post(path)
      .send([
        { query: 'mutation ($name: String!) { rename(name: $name) }', variables: { name: 'Å' } },
        { query: '{ me }' },
      ])
      .expect(200, [{ data: { rename: 'Å' } }, { data: { me: null } }]);
    await http
      .get(path)
      .set('Apollo-Require-Preflight', 'yes')
      .query({ query: '{ line(id: 7) }' })
      .expect(200, { data: { line: 'Line 7' } });
    await http
      .post(path)
      .send({ query: '{ nothing }' })
      .expect(400, /GRAPHQL_VALIDATION_FAILED/);
    await http
      .post(path)
      .type('json')
      .send('{')
      .expect(400)
      .expect('Content-Type', /problem\+json/);
  });
});

test("Apollo Server in controllers stands behind the app's guards", async () => {
  const { http } = await serve({
    guards: [({ req }: Context) => req.get('X-User') !== undefined],
    controllers: [mount('/graphql', express.json(), graphql())],
  });
  await http.post('/graphql').send({ query: '{ me }' }).expect(403);
  await http
    .post('/graphql')
    .set('X-User', 'Ada')
    .send({ query: '{ me }' })
    .expect(200, { data: { me: 'Ada' } });
});
