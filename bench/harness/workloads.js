const lines = Array.from({ length: 10 }, (_, index) => ({
  sku: `SKU-${1000 + index}`,
  quantity: index + 1,
  price: 9.5 + index,
}));
const order = {
  email: 'buyer@example.com',
  note: 'Leave it at the door.',
  lines: lines.with(0, { ...lines[0], unknown: true }),
};
const invalidOrder = { ...order, lines: order.lines.with(9, { ...lines[9], quantity: 0 }) };

const posting = (body) => ({
  method: 'POST',
  path: '/orders',
  headers: { 'Content-Type': 'application/json' },
  body: JSON.stringify(body),
});

const shown = Array.from({ length: 50 }, (_, index) => ({
  id: index + 1,
  name: `Member ${index + 1}`,
  email: `member${index + 1}@example.com`,
  role: index % 10 === 0 ? 'admin' : 'editor',
  active: index % 3 !== 0,
  createdAt: new Date(Date.UTC(2024, 0) + index * 987_654_321).toISOString(),
  team: { id: index % 5, name: `Team ${index % 5}` },
}));
const rows = shown.map((member) => ({ ...member, passwordHash: '$2b$12$'.padEnd(60, 'x') }));

/** `isService` selects each framework's second server, so that the first loads no more than it needs. */
const listing = (path) => ({ path, isService: true, rows, status: 200, answer: shown });

/** Each has the answer that every server must give, and what it must refuse, before it is measured. */
const WORKLOADS = {
  hello: { path: '/hello', status: 200, answer: { hello: 'world' } },
  chain: {
    path: '/users/42/posts/7?full=true',
    headers: { 'X-Key': 'secret' },
    status: 200,
    answer: { data: { userId: 42, postId: 7, full: true } },
    answerHeaders: { 'X-Stamp': 'yes' },
    refused: [
      { path: '/users/42/posts/7?full=true' },
      { path: '/users/x/posts/7?full=true', headers: { 'X-Key': 'secret' } },
    ],
  },
  validate: {
    ...posting(order),
    status: 201,
    answer: { email: order.email, lines: 10, fields: 3 },
    refused: [posting(invalidOrder), posting({ ...order, email: 'nobody' })],
  },
  scoped: { path: '/scoped', status: 200, answer: { count: 1 } },
  wide: { path: '/r99/a9/1', status: 200, answer: { id: '1' } },
  list: listing('/list'),
  rows: listing('/rows'),
  stack: {
    path: '/stack/7',
    isService: true,
    headers: { 'X-Key': 'secret', Origin: 'https://app.example.com' },
    status: 200,
    answer: { id: 7 },
    answerHeaders: { 'X-Content-Type-Options': 'nosniff', 'Access-Control-Allow-Origin': '*' },
    refused: [{ path: '/stack/7' }, { path: '/stack/x', headers: { 'X-Key': 'secret' } }],
  },
};

/** Bad traffic, each beside the good traffic that it is compared with. */
const REFUSALS = {
  404: { bad: { path: '/r99/nowhere/1', status: 404 }, good: WORKLOADS.wide },
  'failed validation': { bad: { ...posting(invalidOrder), status: 400 }, good: WORKLOADS.validate },
};

module.exports = { WORKLOADS, REFUSALS };
