import { Get } from 'tramline';
import { openapi } from 'tramline/openapi';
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
