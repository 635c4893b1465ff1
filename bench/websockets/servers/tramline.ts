import { createApp, Int, Param, RequestContext, token, UseGuards, type Context } from 'tramline';
import { LiveSocket, Message, OnMessage, OnOpen, Socket, Topics, WebSocketController, websockets } from 'tramline/ws';
import { Said } from './said';

const signedIn = ({ req }: Context): boolean => req.get('authorization') === 'Bearer bench';

@WebSocketController('/rooms/:roomId')
@UseGuards(signedIn)
class Room {
  constructor(private readonly topics: Topics) {}

  @OnOpen() join(@Param('roomId', Int) id: number, @Socket() socket: LiveSocket): void {
    socket.subscribe(`room:${id}`);
  }

  @OnMessage('echo') echo(@Message() said: Said): Said {
    return said;
  }

  /** Each frame tells how often the data had been serialised when it was made. */
  @OnMessage('announce') announce(@Param('roomId', Int) id: number): void {
    let serialised = 0;
    this.topics.publish(`room:${id}`, 'announced', { toJSON: () => ({ serialised: ++serialised }) });
  }
}

// Once a provider can reach the request, each connection keeps its `req` and `res`.
const providers = process.env.KEEP_REQUEST ? [{ provide: token('Reader'), useExisting: RequestContext }] : [];

void createApp({ plugins: [websockets()], controllers: [Room], providers }).then((app) => app.listen(0));
