import { Type } from 'class-transformer';
import { IsDate, IsInt, Validate, ValidateNested, ValidatorConstraint } from 'class-validator';
import { AppLogger, Controller, Get, Inject, Injectable, Int, token, ValidationError, Validator } from 'tramline';
import { z } from 'zod';
import { boot, bootProblems, serve } from '../support/serve';

test('a line names the class that injected the logger, and the request', async () => {
  @Injectable()
  class Payments {
    constructor(readonly log: AppLogger) {
      log.info('Made.');
    }
  }
  @Injectable({ scope: 'request' })
  class Basket {
    @Inject() log!: AppLogger;
  }
  @Controller()
  class Shop {
    constructor(private readonly payments: Payments) {}
    @Get() async pay(@Inject() basket: Basket, @Inject() log: AppLogger) {
      await new Promise(setImmediate);
      this.payments.log.warn({ cents: 5 }, 'Little.');
      basket.log.error(new Error('Empty.'), 'Failed.');
      log.info('Paid.');
      log.debug('This logger has no such level.');
    }
  }
  const withId = (req, _res, next) => ((req.id = 'r1'), next());
  const { http, logs } = await serve({ middleware: [withId], controllers: [Shop] });
  await http.get('/').expect(204);
  expect(logs).toEqual([
    { level: 'info', message: 'Made.', class: 'Payments' },
    { level: 'warn', message: 'Little.', class: 'Payments', requestId: 'r1', cents: 5 },
    { level: 'error', message: 'Failed.', class: 'Basket', requestId: 'r1', err: new Error('Empty.') },
    { level: 'info', message: 'Paid.', class: 'Shop', requestId: 'r1' },
  ]);
});

test('debug goes to a logger that has it', async () => {
  const logger = { debug: jest.fn(), info() {}, warn() {}, error() {} };
  (await boot({ logger })).app.resolve(AppLogger).debug({ a: 1 }, 'Seen.');
  expect(logger.debug.mock.calls).toEqual([[{ a: 1 }, 'Seen.']]);
});

describe('Validator', () => {
  const Stock = token<number>('Stock');
  @ValidatorConstraint({ name: 'inStock', async: true })
  class InStock {
    constructor(@Inject(Stock) private readonly stock: number) {}
    validate = async (count: number) => count <= this.stock;
    defaultMessage = () => 'too many';
  }
  class Line {
    @IsInt() @Validate(InStock) count!: number;
  }
  class Order {
    @IsDate() at!: Date;
    @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  }
  const providers = [{ provide: Stock, useValue: 5 }];

  test('converts, strips and checks as @Body does, with injected constraints', async () => {
    const check = (await boot({ providers })).app.resolve(Validator).compile(Order);
    const order = await check({ at: '2024-02-29', lines: [{ count: 5, extra: 1 }] });
    expect(order).toStrictEqual(
      Object.assign(new Order(), { at: new Date('2024-02-29'), lines: [Object.assign(new Line(), { count: 5 })] }),
    );
    const error = await check({ at: '2024-02-29', lines: [{ count: 6 }] }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ValidationError);
    expect(error.errors).toEqual([{ in: 'body', path: 'lines[0].count', message: 'too many' }]);
    await expect(check(undefined)).rejects.toMatchObject({ errors: [{ message: 'the body is required' }] });
  });

  test("takes every kind of type, and the app's option for unknown fields", async () => {
    const validator = (await boot({ providers, validation: { unknown: 'reject' } })).app.resolve(Validator);
    expect(await validator.compile([Int])([1])).toEqual([1]);
    expect(await validator.compile(z.string().transform(async (text) => text.length))('abc')).toBe(3);
    await expect(validator.compile(Int)('1')).rejects.toThrow(ValidationError);
    await expect(validator.compile(Line)({ count: 1, extra: 1 })).rejects.toMatchObject({
      errors: [{ path: 'extra' }],
    });
  });

  test('a mistake in the type is a boot problem', async () => {
    class NoRules {}
    const compiling = {
      provide: token('Check'),
      useFactory: (validator: any) => validator.compile(NoRules),
      inject: [Validator],
    };
    expect(await bootProblems({ providers: [compiling] })).toMatchObject([
      { code: 'DTO_WITHOUT_RULES', where: 'Validator.compile()' },
    ]);
  });
});
