import { Matches } from 'class-validator';
import { Body, Controller, Get, Header, HttpCode, Post, Unchecked, route, type ValueType } from 'tramline';
import { ApiHidden, ApiProperty, ApiResponse, openapi } from 'tramline/openapi';
import * as valibot from 'valibot';
import { boot, serve, type LogLine } from '../support/serve';

const entry = () => openapi({ title: 'Test', version: '1' });
const warnings = (logs: LogLine[]) => logs.filter(({ level }) => level === 'warn');

class Money {
  toJSON() {
    return '1.50';
  }
}

class Bill {
  @ApiProperty() total!: Money;
  @ApiProperty({ type: String }) tip!: Money;
}

class Codes {
  @Matches(/^[a-z]+$/i) anyCase!: string;
  @Matches(/^[a-z]+$/i) @ApiProperty({ schema: { pattern: '^[A-Za-z]+$' } }) described!: string;
  @Matches(/^[a-z]+$/) plain!: string;
}

@Controller()
class Bills {
  @Post('/a') a(@Body() _codes: Codes): Bill {
    return new Bill();
  }
  @Post('/b') b(@Body(valibot.string()) _text: string) {}
  @Get('/c') @ApiResponse({ type: Object as ValueType }) c() {}
  @Get('/hidden') @ApiHidden() @ApiResponse({ type: Money }) hidden() {}
}

test('the boot lists, in one warning, what is declared and cannot be described', async () => {
  const { logs } = await boot({ controllers: [Bills, entry()] });
  expect(warnings(logs).map(({ code }) => code)).toEqual(['NOT_DESCRIBED']);
  const [{ message }] = warnings(logs);
  for (const place of ['Codes.anyCase', 'Bill.total', 'Bills.b', 'Bills.c']) expect(message).toContain(place);
  expect(message).not.toMatch(/Codes\.(described|plain)|Bill\.tip|Bills\.hidden/);
});

test('an app without a document is not warned', async () => {
  expect(warnings((await boot({ controllers: [Bills] })).logs)).toEqual([]);
});

test('results of unknown types are told once, when the document is first read', async () => {
  @Controller()
  class Things {
    @Get('/later') async later(): Promise<string> {
      return '';
    }
    @Post('/nothing') nothing(): void {}
    @Get('/any') @ApiResponse({ type: Unchecked }) any() {}
    @Get('/csv') @Header('Content-Type', 'text/csv') csv() {}
    @Get('/moved') @ApiResponse({ status: 302 }) moved() {}
    @Post('/empty') @HttpCode(204) empty() {}
  }
  const { http, logs } = await serve({ controllers: [Things, entry()] });
  expect(warnings(logs)).toEqual([]);
  await http.get('/openapi.json').expect(200);
  await http.get('/openapi.json').expect(200);
  expect(logs).toMatchObject([
    {
      level: 'info',
      code: 'UNKNOWN_RESULT',
      message: expect.stringContaining('of Things.later, Things.nothing, whose'),
    },
  ]);
});

test('the warning of a large app names a few routes, and counts the rest', async () => {
  const routes = Array.from({ length: 200 }, (_, index) => route('GET', `/${index}`, () => index));
  const { http, logs } = await serve({ controllers: [...routes, entry()] });
  await http.get('/openapi.json').expect(200);
  expect(logs).toMatchObject([{ message: expect.stringContaining('and 195 more') }]);
});
