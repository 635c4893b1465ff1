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
  Returns,
  type Context,
} from 'tramline';
import {
  LiveSocket,
  Message,
  OnClose,
  OnMessage,
  OnOpen,
  Socket,
  Topics,
  WebSocketController,
  websockets,
} from 'tramline/ws';
import { Line, Order } from './order';
import { PORT, receiptFor } from './setup';

/** What the client checks at the end: every request that began was finalized, and its provider stopped. */
const counts = { begun: 0, finalized: 0, stopped: 0, logged: 0, opened: 0, closed: 0 };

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

class Row {
  id!: number;
  at!: Date;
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

  @Get('/rows/:id') @Returns([Row]) rows(@Param('id') id: number): object[] {
    return [{ id, at: new Date(0), hash: 'secret' }];
  }

  @Post('/orders') @HttpCode(201) order(@Body() order: Order): object {
    return receiptFor(order);
  }

  @Get('/counts') counts(): object {
    return counts;
  }
}

@WebSocketController('/live/:id')
class Live {
  constructor(private readonly topics: Topics) {}

  @OnOpen() join(@Param('id') id: string, @Socket() socket: LiveSocket): void {
    counts.opened++;
    socket.subscribe(id);
  }

  @OnMessage('add') add(@Param('id') id: string, @Message() line: Line): void {
    this.topics.publish(id, 'added', line);
  }

  @OnClose() leave(): void {
    counts.closed++;
  }
}

const log = (): number => counts.logged++;

void createApp({
  plugins: [websockets()],
  controllers: [Mixed, Live],
  middleware: [Tally],
  guards: [({ req }: Context) => req.headers['x-refuse'] === undefined],
  finalizers: [() => counts.finalized++],
  logger: { info: log, warn: log, error: log },
}).then((app) => app.listen(PORT));
