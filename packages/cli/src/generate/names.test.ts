import { spell } from './names';

it.each(['OrderItem', 'orderItem', 'order-item', 'order_items', 'ORDER_ITEMS', 'OrderItemsController'])(
  'spells %s as order items',
  (given) => {
    expect(spell(given, 'Controller')).toMatchObject({
      singular: 'order-item',
      Singular: 'OrderItem',
      plural: 'order-items',
      Plural: 'OrderItems',
      id: 'orderItemId',
    });
  },
);

it.each([
  ['category', 'categories'],
  ['person', 'people'],
  ['status', 'statuses'],
  ['news', 'news'],
  ['APIKey', 'api-keys'],
  ['URLs', 'urls'],
  ['s3Bucket', 's3-buckets'],
  ['Controller', 'controllers'],
])('gives %s the plural %s', (given, plural) => {
  expect(spell(given, 'Controller').plural).toBe(plural);
});

it.each(['', '1st', 'a b', 'a.b', '-a', 'a--b', 'a$', 'a\n', '{{name}}'])('refuses %j', (given) => {
  expect(() => spell(given)).toThrow('cannot name a class');
});
