import { Module, UsePipes, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway, WsException, type WsResponse } from '@nestjs/websockets';
import { Said } from './said';

@WebSocketGateway({ path: '/rooms/7' })
@UsePipes(
  new ValidationPipe({ whitelist: true, transform: true, exceptionFactory: () => new WsException('Not valid.') }),
)
class Room {
  @SubscribeMessage('echo') echo(@MessageBody() said: Said): WsResponse<Said> {
    return { event: 'echo', data: said };
  }
}

@Module({ providers: [Room] })
class AppModule {}

void NestFactory.create(AppModule, { logger: false }).then((app) =>
  app.useWebSocketAdapter(new WsAdapter(app)).listen(0, '127.0.0.1'),
);
