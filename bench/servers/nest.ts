import {
  Body,
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  ParseBoolPipe,
  ParseIntPipe,
  Post,
  Query,
  Scope,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
  type CallHandler,
  type CanActivate,
  type ExecutionContext,
  type MiddlewareConsumer,
  type NestInterceptor,
  type NestModule,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { map, type Observable } from 'rxjs';
import { Order } from './order';
import { findPost, PORT, receiptFor, WIDE_CONTROLLERS } from './setup';

/** Only the servers that use it load Tramline. */
const tramline = (): typeof import('tramline/nest') => require('tramline/nest');
const Pipe = process.env.PIPE === 'tramline' ? tramline().ValidationPipe : ValidationPipe;

function stamp(_req: IncomingMessage, res: ServerResponse, next: () => void): void {
  res.setHeader('X-Stamp', 'yes');
  next();
}

@Injectable()
class HasKey implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    return context.switchToHttp().getRequest<IncomingMessage>().headers['x-key'] === 'secret';
  }
}

@Injectable()
class Envelope implements NestInterceptor {
  intercept(_context: ExecutionContext, next: CallHandler): Observable<object> {
    return next.handle().pipe(map((data: unknown) => ({ data })));
  }
}

@Injectable()
class Posts {
  readonly find = findPost;
}

@Injectable({ scope: Scope.REQUEST })
class Visit {
  readonly count = 1;
}

@Controller()
class Basics {
  @Get('/hello') hello(): object {
    return { hello: 'world' };
  }

  @Post('/orders') order(@Body(new Pipe({ whitelist: true, transform: true })) order: Order): object {
    return receiptFor(order);
  }
}

@Controller('/users/:userId')
@UseGuards(HasKey)
@UseInterceptors(Envelope)
class UserPosts {
  constructor(private readonly posts: Posts) {}

  @Get('/posts/:postId')
  one(
    @Param('userId', ParseIntPipe) userId: number,
    @Param('postId', ParseIntPipe) postId: number,
    @Query('full', ParseBoolPipe) full: boolean,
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

@Module({ controllers: [Basics, UserPosts, Scoped, ...wide], providers: [Posts, Visit] })
class Root implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(stamp).forRoutes(UserPosts);
  }
}

async function main(): Promise<void> {
  const app =
    process.env.PLATFORM === 'fastify'
      ? await NestFactory.create(Root, new (await import('@nestjs/platform-fastify')).FastifyAdapter(), {
          logger: false,
        })
      : process.env.PLATFORM === 'tramline'
        ? await NestFactory.create(Root, new (tramline().TramlineAdapter)(), { logger: false })
        : await NestFactory.create(Root, { logger: false });
  await app.listen(PORT, '127.0.0.1');
}

void main();
