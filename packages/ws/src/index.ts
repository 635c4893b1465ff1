export { Message, OnClose, OnMessage, OnOpen, Socket, WebSocketController } from './decorators';
export { LiveSocket } from './live-socket';
export type { SocketLimits, WebSocketOptions } from './options';
export type { Broker } from './topics/broker';
export { redisBroker } from './topics/redis-broker';
export { Topics } from './topics/topics';
export { websockets } from './websockets';
