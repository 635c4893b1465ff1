import { Param, UseGuards } from 'tramline';
import { ApiOperation } from 'tramline/openapi';
import { LiveSocket, OnOpen, Socket, WebSocketController } from 'tramline/ws';
import { HasRole, Needs } from '../auth/roles';
import { topicOf } from './tasks';

/** The same events over a WebSocket. Writes go over HTTP, where each has its transaction. */
@WebSocketController('/projects/:projectId/live')
@ApiOperation({ summary: "Follow a project's changes over a WebSocket" })
@UseGuards(HasRole)
@Needs('viewer')
export class LiveController {
  @OnOpen()
  watch(@Param('projectId') projectId: string, @Socket() socket: LiveSocket): void {
    socket.subscribe(topicOf(projectId));
    // No change after this is missed, so it is the moment for the board to read the list.
    socket.send('ready', null);
  }
}
