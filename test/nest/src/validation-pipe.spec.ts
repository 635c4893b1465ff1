import * as nest from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { inspect } from 'node:util';
import { ValidationPipe } from 'tramline/nest';
import { moduleOf } from './support/apps.js';
import { serveIn } from './support/each-app.js';

class Line {
  @v.IsString() @v.Length(1, 5) sku!: string;
  @v.IsInt() @v.Min(1) count: number = 1;
}

class Order {
  @v.IsEmail() email!: string;
  @v.IsOptional() @v.IsString() note?: string;
  @v.IsOptional() @v.IsBoolean() gift?: boolean;
  @v.IsOptional() @v.IsIn(['a', 'b'], { each: true }) tags?: string[];
  @v.IsOptional() @v.ValidateNested() @Type(() => Line) first?: Line;
  @v.IsArray() @v.ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

class Reorder extends Order {
  @v.MaxLength(8) declare email: string;
  @v.IsNotEmpty() declare note: string;
}

class Loose {
  @v.IsOptional() @v.IsNotEmpty() note: any;
  @v.Allow() first: unknown;
  @v.IsOptional() @Type(() => Number) @v.Max(5) count?: number;
  @v.IsInt() wrongDefault: number = 0.5;
}

/** One class for each thing that Tramline reads otherwise than the libraries do. */
class Dated {
  @v.IsDate() note!: Date;
}
class Converted {
  @v.IsDate() @Type(() => Date) note!: Date;
}
class Spelled {
  @v.IsPort() count!: number;
}
class Trimmed {
  @Transform(({ value }) => String(value).toUpperCase()) @v.IsString() note!: string;
}
class Renamed {
  @Expose({ name: 'email' }) @v.IsString() note!: string;
}
class Hidden {
  @Exclude() @v.IsOptional() note?: string;
  @v.IsString() email!: string;
}
class Grouped {
  @v.IsString({ groups: ['a'] }) note!: string;
  @v.IsString() email!: string;
}
class Untyped {
  @v.ValidateNested() first!: Line;
}
class Unruled {
  note?: string;
  @v.IsString() email!: string;
}
class Empty {}

const TYPES = [
  Order,
  Order,
  Order,
  Reorder,
  Loose,
  Dated,
  Converted,
  Spelled,
  Trimmed,
  Renamed,
  Hidden,
  Grouped,
  Untyped,
  Unruled,
  Empty,
];

const OPTIONS: (nest.ValidationPipeOptions | undefined)[] = [
  undefined,
  { transform: true },
  { whitelist: true },
  { whitelist: true, transform: true },
  { whitelist: true, forbidNonWhitelisted: true, transform: true, stopAtFirstError: true, errorHttpStatusCode: 422 },
  { whitelist: true, transform: true, transformOptions: { enableImplicitConversion: true } },
  { transform: true, transformOptions: { excludeExtraneousValues: true } },
  { whitelist: true, transform: true, groups: ['a'] },
  { skipMissingProperties: true, forbidUnknownValues: true, disableErrorMessages: true },
  { exceptionFactory: (errors) => new nest.ConflictException(errors.map(({ property }) => property)) },
];

const odd = fc.constantFrom(
  null,
  0,
  80,
  1.5,
  '',
  '5',
  'true',
  true,
  [],
  {},
  ['a', 1],
  [{}],
  [[]],
  '2020-01-01T00:00:00Z',
);
const mostly = <Value>(usual: fc.Arbitrary<Value>) =>
  fc.oneof({ weight: 14, arbitrary: usual }, { weight: 1, arbitrary: odd });
const line = mostly(
  fc.record(
    { count: mostly(fc.constantFrom(1, 2)), sku: mostly(fc.constant('abc')), extra: odd },
    { requiredKeys: ['sku'] },
  ),
);
const order = fc.record(
  {
    lines: mostly(fc.array(line, { maxLength: 2 })),
    email: mostly(fc.constantFrom('a@b.org', 'a@b.org', 'nobody')),
    note: mostly(fc.constantFrom('text', '2020-01-01T00:00:00Z')),
    gift: mostly(fc.boolean()),
    tags: mostly(fc.constant(['a'])),
    first: line,
    count: mostly(fc.constant(3)),
    wrongDefault: fc.constant(1),
  },
  { requiredKeys: ['lines', 'email'] },
);

/** `inspect` shows classes, the order of keys, and keys that are undefined. */
function outcome(pipe: nest.PipeTransform, json: string, metatype: nest.Type) {
  const shown = (value: unknown) => inspect(value, { depth: null });
  return pipe
    .transform(JSON.parse(json), { type: 'body', metatype })
    .then(shown, (error: any) => `Refused ${shown(error.getResponse?.() ?? error.message)}`);
}

describe('the ValidationPipe', () => {
  test("gives the results and the errors of Nest's, for seeded bodies under each set of options", async () => {
    let accepted = 0;
    for (const [seed, options] of OPTIONS.entries()) {
      const [theirs, ours] = [new nest.ValidationPipe(options), new ValidationPipe(options)];
      for (const [type, body] of fc.sample(fc.tuple(fc.constantFrom(...TYPES), mostly(order)), {
        numRuns: 300,
        seed,
      })) {
        const json = JSON.stringify(body);
        const expected = await outcome(theirs, json, type);
        assert.equal(await outcome(ours, json, type), expected, `${type.name} ${json} ${inspect(options)}`);
        if (!expected.startsWith('Refused')) accepted++;
      }
    }
    assert.ok(accepted > 600);
  });

  test("spares a valid body Nest's own checks", async (t) => {
    const slow = t.mock.method(nest.ValidationPipe.prototype, 'transform');
    const pipe = new ValidationPipe({ whitelist: true, transform: true });
    const body = { email: 'a@b.org', lines: [{ sku: 'a', extra: 1 }] };
    assert.match(await outcome(pipe, JSON.stringify(body), Order), /lines: \[ Line { sku: 'a', count: 1 } \]/);
    assert.equal(slow.mock.callCount(), 0);
    assert.match(await outcome(pipe, '{}', Order), /email must be an email/);
    assert.equal(slow.mock.callCount(), 1);
  });

  test('can be named as a class, and converts parameters', async (t) => {
    @nest.Controller()
    class Orders {
      @nest.Post('class') byClass(@nest.Body(ValidationPipe) order: Order) {
        return order;
      }
      @nest.Get(':id') one(@nest.Param('id', new ValidationPipe({ transform: true })) id: number) {
        return [id];
      }
    }
    const root = moduleOf({ controllers: [Orders], providers: [{ provide: APP_PIPE, useClass: ValidationPipe }] });
    const { send, statuses } = await serveIn(t, root, {});
    assert.deepEqual(
      await statuses({ path: '/class', json: {} }, { path: '/class', json: { email: 'a@b.org', lines: [] } }),
      [400, 201],
    );
    assert.deepEqual((await send('/7')).json, [7]);
  });
});
