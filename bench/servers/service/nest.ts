import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  ParseIntPipe,
  SerializeOptions,
  UseGuards,
  UseInterceptors,
  type CanActivate,
  type ExecutionContext,
  type INestApplication,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import helmet from 'helmet';
import type { IncomingMessage } from 'node:http';
import { PORT } from '../setup';
import { Member, MEMBERS } from './members';
import { HAS_STACK, ROWS } from './rows';

@Injectable()
class HasKey implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    return context.switchToHttp().getRequest<IncomingMessage>().headers['x-key'] === 'secret';
  }
}

@Controller()
class Members {
  @Get('/list') @UseInterceptors(ClassSerializerInterceptor) async list(): Promise<Member[]> {
    return MEMBERS;
  }

  @Get('/rows')
  @UseInterceptors(ClassSerializerInterceptor)
  @SerializeOptions({ type: Member })
  async rows(): Promise<object[]> {
    return ROWS;
  }

  @Get('/stack/:id') @UseGuards(HasKey) async one(@Param('id', ParseIntPipe) id: number): Promise<object> {
    return { id };
  }
}

@Module({ controllers: [Members] })
class Root {}

async function onExpress(): Promise<INestApplication> {
  const app = await NestFactory.create(Root, { logger: false });
  return HAS_STACK ? app.use(helmet()) : app;
}

async function onFastify(): Promise<INestApplication> {
  const adapter = new (await import('@nestjs/platform-fastify')).FastifyAdapter();
  const app = await NestFactory.create(Root, adapter, { logger: false });
  if (HAS_STACK) await adapter.register(require('@fastify/helmet'));
  return app;
}

async function main(): Promise<void> {
  const app = await (process.env.PLATFORM === 'fastify' ? onFastify() : onExpress());
  if (HAS_STACK) app.enableCors();
  await app.listen(PORT, '127.0.0.1');
}

void main();
