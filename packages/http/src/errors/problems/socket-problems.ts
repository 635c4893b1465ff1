import { defineProblems } from '@tramline/core';

/** The part of the catalogue that concerns `tramline/ws`. */
export const socketProblems = defineProblems({
  NO_WEBSOCKETS_PLUGIN: (controller: string) => ({
    message: `${controller} is a @WebSocketController, and the app has no websockets() plugin to serve it.`,
    fix: "Import websockets from 'tramline/ws', and add websockets() to the app's plugins.",
  }),
  WS_NOT_INSTALLED: (reason: string) => ({
    message: `A @WebSocketController needs the ws package, which could not be loaded: ${reason}.`,
    fix: 'Run npm install ws.',
  }),
  NOT_A_SOCKET: (decorator: string, fix: string) => ({
    message: `${decorator} works only on a handler of a @WebSocketController.`,
    fix,
  }),
  BAD_SOCKET_HANDLER: (reason: string, fix: string) => ({
    message: `This cannot be a handler of a socket: ${reason}.`,
    fix,
  }),
  DUPLICATE_SOCKET_HANDLER: (decorator: string, other: string) => ({
    message: `${other} has ${decorator} too.`,
    fix: 'Keep one method for each event. It can call the other.',
  }),
});
