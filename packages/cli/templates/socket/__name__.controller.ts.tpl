import { IsString, Length } from 'class-validator';
import { LiveSocket, Message, OnMessage, OnOpen, Socket, Topics, WebSocketController } from 'tramline/ws';

export class {{Name}}Message {
  @IsString()
  @Length(1, 1000)
  text!: string;
}

const TOPIC = '{{name}}';

@WebSocketController('/{{name}}')
export class {{Name}}Socket {
  constructor(private readonly topics: Topics) {}

  @OnOpen()
  join(@Socket() socket: LiveSocket): void {
    socket.subscribe(TOPIC);
  }

  /** Takes `{ "event": "say", "data": { "text": "Hello" } }`, and passes it on to everyone who is connected. */
  @OnMessage('say')
  say(@Message() message: {{Name}}Message): void {
    this.topics.publish(TOPIC, 'said', message);
  }
}
