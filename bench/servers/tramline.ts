import {
  Body,
  Controller,
  createApp,
  Get,
  HttpCode,
  Inject,
  Injectable,
  Int,
  Param,
  Post,
  Query,
  UseGuards,
  UseInterceptors,
  UseMiddleware,
  type Context,
  type Guard,
  type HttpRequest,
  type HttpResponse,
  type Interceptor,
  type NextFunction,
} from 'tramline';
import { Order } from './order';
import { findPost, PORT, receiptFor, WIDE_ACTIONS, WIDE_CONTROLLERS } from './setup';

function stamp(_req: HttpRequest, res: HttpResponse, next: NextFunction): void {
  res.setHeader('X-Stamp', 'yes');
  next();
}

@Injectable()
class HasKey implements Guard {
  canActivate({ req }: Context): boolean {
    return req.headers['x-key'] === 'secret';
  }
}

@Injectable()
class Envelope implements Interceptor {
  async intercept(_ctx: Context, next: () => Promise<unknown>): Promise<object> {
    return { data: await next() };
  }
}

@Injectable()
class Posts {
  readonly find = findPost;
}

@Injectable({ scope: 'request' })
class Visit {
  readonly count = 1;
}

@Controller()
class Basics {
  @Get('/hello') hello(): object {
    return { hello: 'world' };
  }

  @Post('/orders') @HttpCode(201) order(@Body() order: Order): object {
    return receiptFor(order);
  }
}

@Controller('/users/:userId')
@UseMiddleware(stamp)
@UseGuards(HasKey)
@UseInterceptors(Envelope)
class UserPosts {
  constructor(private readonly posts: Posts) {}

  @Get('/posts/:postId')
  one(
    @Param('userId', Int) userId: number,
    @Param('postId', Int) postId: number,
    @Query('full') full: boolean,
  ): object {
    return this.posts.find(userId, postId, full);
  }
}

@Controller('/scoped')
class Scoped {
  constructor(private readonly visit: Visit) {}

  @Get() show(): object {
    return { count: this.visit.count };
  }
}

const wide = WIDE_CONTROLLERS.map((index) => {
  @Controller(`/r${index}`)
  class Wide {
    @Get('/a0/:id') a0(@Param('id') id: string): object {
      return { id };
    }
    @Get('/a1/:id') a1(@Param('id') id: string): object {
      return { id };
    }
    @Get('/a2/:id') a2(@Param('id') id: string): object {
      return { id };
    }
    @Get('/a3/:id') a3(@Param('id') id: string): object {
      return { id };
    }
    @Get('/a4/:id') a4(@Param('id') id: string): object {
      return { id };
    }
    @Get('/a5/:id') a5(@Param('id') id: string): object {
      return { id };
    }
    @Get('/a6/:id') a6(@Param('id') id: string): object {
      return { id };
    }
    @Get('/a7/:id') a7(@Param('id') id: string): object {
      return { id };
    }
    @Get('/a8/:id') a8(@Param('id') id: string): object {
      return { id };
    }
    @Get('/a9/:id') a9(@Param('id') id: string): object {
      return { id };
    }
  }
  return Wide;
});

// Only for the figures on growth: as many providers as routes, in chains of ten.
const providers = (process.env.PROVIDERS ? WIDE_CONTROLLERS : []).map(() =>
  WIDE_ACTIONS.reduce<new (...args: never[]) => object>((needed) => {
    @Injectable()
    class Service {
      constructor(@Inject(needed) readonly next: object) {}
    }
    return Service;
  }, Posts),
);

const options = { controllers: [Basics, UserPosts, Scoped, wide], providers, logger: false } as const;

/** The same controllers, ported into a NestJS app that has nothing else. */
async function serveInNest(): Promise<void> {
  const [{ NestFactory }, { TramlineAdapter }] = [await import('@nestjs/core'), await import('tramline/nest')];
  const app = await NestFactory.create({ module: class Root {} }, new TramlineAdapter(options), { logger: false });
  await app.listen(PORT, '127.0.0.1');
}

void (process.env.PLATFORM === 'nest' ? serveInNest() : createApp(options).then((app) => app.listen(PORT)));
