// The public API of `tramline/ws`. Every name here is a promise to users.

import './provide-require';

export {
  LiveSocket,
  Message,
  OnClose,
  OnMessage,
  OnOpen,
  Socket,
  Topics,
  WebSocketController,
  redisBroker,
  websockets,
} from '@tramline/ws';
export type { Broker, SocketLimits, WebSocketOptions } from '@tramline/ws';
