import 'reflect-metadata';
import { Type } from 'class-transformer';
import { IsArray, IsEmail, IsInt, IsNumber, IsOptional, IsString, Length, Min, ValidateNested } from 'class-validator';
import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  Authorized,
  Body,
  createExpressServer,
  Get,
  HttpCode,
  JsonController,
  Param,
  Post,
  QueryParam,
  UseBefore,
  useContainer,
  UseInterceptor,
  type Action,
} from 'routing-controllers';
import { Container, Service } from 'typedi';

// The same DTOs as the other servers', written again because they must use this folder's class-validator.
class Line {
  @IsString() @Length(3, 32) sku!: string;
  @IsInt() @Min(1) quantity!: number;
  @IsNumber() @Min(0) price!: number;
}

class Order {
  @IsEmail() email!: string;
  @IsOptional() @IsString() note?: string;
  @IsArray() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

function stamp(_req: IncomingMessage, res: ServerResponse, next: () => void): void {
  res.setHeader('X-Stamp', 'yes');
  next();
}

@Service()
class Posts {
  find(userId: number, postId: number, full: boolean): object {
    return { userId, postId, full };
  }
}

// It has no request scope. A transient controller and service are the nearest thing.
@Service({ transient: true })
class Visit {
  readonly count = 1;
}

@Service()
@JsonController()
class Basics {
  @Get('/hello') hello(): object {
    return { hello: 'world' };
  }

  @Post('/orders') @HttpCode(201) order(@Body({ validate: { whitelist: true } }) order: Order): object {
    return { email: order.email, lines: order.lines.length, fields: Object.keys(order.lines[0]!).length };
  }
}

@Service()
@JsonController('/users/:userId')
@UseBefore(stamp)
@UseInterceptor(async (_action: Action, data: unknown) => ({ data }))
class UserPosts {
  constructor(private readonly posts: Posts) {}

  @Get('/posts/:postId')
  @Authorized()
  one(@Param('userId') userId: number, @Param('postId') postId: number, @QueryParam('full') full: boolean): object {
    return this.posts.find(userId, postId, full);
  }
}

@Service({ transient: true })
@JsonController('/scoped')
class Scoped {
  constructor(private readonly visit: Visit) {}

  @Get() show(): object {
    return { count: this.visit.count };
  }
}

const wide = Array.from({ length: 100 }, (_, index) => {
  @Service()
  @JsonController(`/r${index}`)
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

useContainer(Container);
createExpressServer({
  controllers: [Basics, UserPosts, Scoped, ...wide],
  authorizationChecker: ({ request }: Action) => request.headers['x-key'] === 'secret',
})
  // It answers an error and then passes it on, for Express to log.
  .use((_error: unknown, _req: unknown, _res: unknown, _next: unknown) => {})
  .listen(Number(process.env.PORT), '127.0.0.1');
