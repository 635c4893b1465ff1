// What checking an order costs: Tramline's compiled DTO against plainToInstance and validateSync.
//
//   npm run build && node bench/validation.js
//   node --disallow-code-generation-from-strings bench/validation.js    (the same with closures only)
//
// One request is sent for each figure, and an interceptor runs its binding and handler over and over. So the figures
// leave HTTP and JSON out, and each includes the first row: the cost of that loop itself.
const assert = require('node:assert/strict');
const { createRequire } = require('node:module');
const { Body, Controller, Post, Unchecked, createApp, ValidationError } = require('..');

// The copies that Tramline reads its metadata from, not those that the benchmark's peers have installed here.
const requireAtRoot = createRequire(require.resolve('../package.json'));
const { Type, plainToInstance } = requireAtRoot('class-transformer');
const v = requireAtRoot('class-validator');

const ROUNDS = 7;
const ROUND_MICROSECONDS = 200_000;

function decorate(type, fields) {
  for (const [name, [declared, ...decorators]] of Object.entries(fields)) {
    Reflect.decorate([...decorators, Reflect.metadata('design:type', declared)], type.prototype, name);
  }
}

class Line {
  sku;
  quantity;
  price;
}
decorate(Line, {
  sku: [String, v.IsString(), v.Length(3, 32)],
  quantity: [Number, v.IsInt(), v.Min(1)],
  price: [Number, v.IsNumber(), v.Min(0)],
});

class Order {
  email;
  note;
  lines;
}
decorate(Order, {
  email: [String, v.IsEmail()],
  note: [String, v.IsOptional(), v.IsString()],
  lines: [Array, v.IsArray(), v.ValidateNested({ each: true }), Type(() => Line)],
});

let lastOrder;

class Orders {
  unchecked(body) {
    lastOrder = body;
  }

  compiled(order) {
    lastOrder = order;
  }

  libraries(body) {
    lastOrder = plainToInstance(Order, body);
    if (v.validateSync(lastOrder, { whitelist: true }).length > 0) throw new ValidationError([]);
  }
}
for (const [method, type] of Object.entries({ unchecked: Unchecked, compiled: Order, libraries: Unchecked })) {
  Body(type)(Orders.prototype, method, 0);
  Post(`/${method}`)(Orders.prototype, method, Object.getOwnPropertyDescriptor(Orders.prototype, method));
}
Controller()(Orders);

function cpuMicroseconds() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

async function repeat(_ctx, next) {
  const start = cpuMicroseconds();
  let [runs, refusals] = [0, 0];
  while (cpuMicroseconds() - start < ROUND_MICROSECONDS) {
    for (const end = runs + 200; runs < end; runs++) {
      try {
        await next();
      } catch (error) {
        if (!(error instanceof ValidationError)) throw error;
        refusals++;
      }
    }
  }
  return { microseconds: (cpuMicroseconds() - start) / runs, refused: refusals === runs };
}

function order(lineCount, lastQuantity = 2) {
  const lines = Array.from({ length: lineCount }, (_, index) => ({ sku: `SKU-${index}`, quantity: 2, price: 9.5 }));
  lines.at(-1).quantity = lastQuantity;
  return { email: 'ada@example.com', lines, coupon: 'stripped' };
}

const CASES = {
  loop: ['The loop alone', 'unchecked', order(10)],
  libraries: ['Libraries, 10 lines', 'libraries', order(10)],
  compiled: ['Tramline, 10 lines', 'compiled', order(10)],
  long: ['Tramline, 100 lines', 'compiled', order(100)],
  longer: ['Tramline, 1,000 lines', 'compiled', order(1000)],
  refused: ['Tramline, 10 lines, one invalid', 'compiled', order(10, 0)],
};

async function main() {
  const app = await createApp({ controllers: [Orders], interceptors: [repeat], logger: false });
  const url = await app.listen(0);
  const samples = Object.fromEntries(Object.keys(CASES).map((key) => [key, []]));
  const received = {};

  // The first round only warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [key, [, method, body]] of Object.entries(CASES)) {
      const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
      const { microseconds, refused } = await (await fetch(`${url}/${method}`, init)).json();
      assert.equal(refused, key === 'refused');
      received[key] = JSON.stringify(lastOrder);
      if (round > 0) samples[key].push(microseconds);
    }
    assert.equal(received.compiled, received.libraries);
  }
  await app.close();

  const median = {};
  for (const [key, [label]] of Object.entries(CASES)) {
    const sorted = samples[key].sort((a, b) => a - b);
    median[key] = sorted[ROUNDS >> 1];
    const range = `${sorted[0].toFixed(2)} to ${sorted.at(-1).toFixed(2)}`;
    console.log(`${label.padEnd(34)}${median[key].toFixed(2).padStart(8)} µs of CPU  (${range})`);
  }
  const speedUp = median.libraries / median.compiled;
  const growth = Math.max(median.long / median.compiled, median.longer / median.long);
  console.log(`\n${speedUp.toFixed(1)} times as fast as the libraries (at least 8 is wanted).`);
  console.log(`Ten times the lines takes up to ${growth.toFixed(1)} times as long (at most 12 is wanted).`);
  if (speedUp < 8 || growth > 12) process.exitCode = 1;
}

main();
