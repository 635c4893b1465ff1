import { setTimeout as sleep } from 'node:timers/promises';
import {
  Body,
  Controller,
  createApp,
  Get,
  HttpCode,
  Injectable,
  Param,
  Post,
  RequestContext,
  type Context,
} from 'tramline';
import { Order } from './order';
import { PORT, receiptFor } from './setup';

/** What the client checks at the end: every request that began was finalized, and its provider stopped. */
const counts = { begun: 0, finalized: 0, stopped: 0, logged: 0 };

@Injectable({ scope: 'request' })
class Tally {
  use(_req: unknown, _res: unknown, next: () => void): void {
    counts.begun++;
    next();
  }

  onStop(): void {
    counts.stopped++;
  }
}

@Controller()
class Mixed {
  constructor(private readonly request: RequestContext) {}

  @Get('/items/:id') item(@Param('id') id: number): object {
    return { id };
  }

  @Get('/slow/:id') async slow(): Promise<object> {
    await sleep(2);
    return { id: Number(this.request.current()?.params.id) };
  }

  @Post('/orders') @HttpCode(201) order(@Body() order: Order): object {
    return receiptFor(order);
  }

  @Get('/counts') counts(): object {
    return counts;
  }
}

const log = (): number => counts.logged++;

void createApp({
  controllers: [Mixed],
  middleware: [Tally],
  guards: [({ req }: Context) => req.headers['x-refuse'] === undefined],
  finalizers: [() => counts.finalized++],
  logger: { info: log, warn: log, error: log },
}).then((app) => app.listen(PORT));
