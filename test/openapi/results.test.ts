import { Type } from 'class-transformer';
import { Body, ConflictError, Controller, Delete, Get, HttpCode, Post, oneOf, sse } from 'tramline';
import { ApiProperty, ApiResponse } from 'tramline/openapi';
import { documented, operationsOf, ref } from './document';
import { checkerOf } from './validation';

class Money {
  @ApiProperty() cents: number = 150;

  toJSON() {
    return '1.50';
  }
}

class Bill {
  @Type(() => Money) total: Money = new Money();
  @ApiProperty({ type: String }) tip: Money = new Money();
  @ApiProperty() link: URL = new URL('https://example.com');
  @ApiProperty({ type: String }) note: string | null = null;
}

class Tick {
  @ApiProperty() count: number = 1;
}

class Secretive {
  @ApiProperty() id: number = 1;
  toJSON = () => ({ key: this.id });
}

async function* ticks() {
  yield { data: new Tick() };
}

@Controller()
class Results {
  @Get('/money') @ApiResponse({ type: [Money] }) money() {
    return [new Money()];
  }
  @Get('/bill') bill(): Bill {
    return new Bill();
  }
  @Get('/own') own(): Secretive {
    return new Secretive();
  }
  @Get('/bytes') bytes(): Buffer {
    return Buffer.from('a');
  }
  @Get('/date') date(): Date {
    return new Date();
  }
  @Get('/events') @ApiResponse({ mediaType: 'text/event-stream', type: Tick }) events() {
    return sse(ticks());
  }
  @Get('/either') @ApiResponse({ type: oneOf(['all', 1]) }) either() {
    return 'all';
  }
  @Get('/taken') taken() {
    throw new ConflictError('Taken', { extensions: { type: 'urn:taken', code: 'TAKEN' } });
  }
  @Delete('/void') remove(): void {}
  @Delete('/promise') async removeLater(): Promise<void> {}
  @Post('/empty') @HttpCode(204) empty(): Tick {
    return new Tick();
  }
  @Post('/refused') refused(@Body(Number) _count: number) {}
}

test('each kind of result fits its description', async () => {
  const { document, url } = await documented({ controllers: [Results] });
  const { responseFaults } = checkerOf(document);
  const faults: Record<string, string[]> = {};
  for (const operation of operationsOf(document)) {
    const response = await fetch(url + operation.path, { method: operation.verb });
    const type = response.headers.get('content-type');
    faults[operation.path] = responseFaults(operation, response.status, type, await response.text());
  }
  expect(Object.keys(faults)).toHaveLength(12);
  expect(Object.entries(faults).filter(([, found]) => found.length > 0)).toEqual([]);
});

test('the type of an event stream is that of the data in each event', async () => {
  const { paths } = await documented({ controllers: [Results] });
  expect(paths['/events'].get.responses[200].content).toEqual({
    'text/event-stream': { schema: { type: 'string' }, 'x-event-data': ref('Tick') },
  });
});
