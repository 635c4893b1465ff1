import { Get } from 'tramline';
import { ApiOperation, openapi } from 'tramline/openapi';
import { Message, OnMessage, WebSocketController } from 'tramline/ws';
import { serveSockets } from './client';

test('the OpenAPI document has the HTTP routes of a socket controller, and not the socket', async () => {
  @WebSocketController('/chat')
  class Chat {
    @OnMessage('say') say(@Message() _text: string) {}
    @Get('/history') history(): string {
      return '';
    }
  }
  const { http, logs } = await serveSockets({ controllers: [Chat, openapi({ title: 'Chat', version: '1' })] });
  expect(Object.keys((await http.get('/openapi.json').expect(200)).body.paths)).toEqual(['/chat/history']);
  expect(logs).toEqual([]);
});

test('a socket that has @ApiOperation is described by its handshake', async () => {
  @WebSocketController('/rooms/:id')
  @ApiOperation({ summary: 'Join a room' })
  class Room {
    @OnMessage('say') say(@Message() _text: string) {}
  }
  const { http } = await serveSockets({ controllers: [Room, openapi({ title: 'Chat', version: '1' })] });
  const { get } = (await http.get('/openapi.json').expect(200)).body.paths['/rooms/{id}'];
  expect(get).toMatchObject({ summary: 'Join a room', parameters: [{ name: 'id', in: 'path' }] });
  expect(Object.keys(get.responses)).toEqual(['101', 'default']);
  expect(get.responses[101]).toEqual({ description: 'Switching Protocols' });
});
