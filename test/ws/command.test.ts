import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compilerOptions, link, linkedApp, tramline } from '../cli/linked-app';
import { attempt, checkout } from '../support/outside';

const prettierConfig = readFileSync(join(checkout, 'packages/cli/templates/app/.prettierrc.json.tpl'), 'utf8');

let root: string;

beforeAll(async () => {
  root = linkedApp({
    '.prettierrc.json': prettierConfig,
    'tsconfig.json': { compilerOptions: { ...compilerOptions, noCheck: true, noResolve: true, lib: ['es5'] } },
    'src/app.ts': `
      import { defineApp, plugin, route, scan, UseGuards } from 'tramline';
      import { OnMessage, WebSocketController, websockets } from 'tramline/ws';
      const member = () => true, admin = () => true;
      @WebSocketController('/rooms/:id') @UseGuards(member) class Room {
        @OnMessage('ban') @UseGuards(admin) ban() {}
      }
      const queues = plugin({ name: 'queues', check: (boot) => ['mail', 'export'].forEach((name) => boot.list('Queues', [name, 'fifo'])) });
      export default defineApp({
        plugins: [websockets(), queues],
        controllers: [scan(__dirname), Room, route('GET', '/rooms/:id', function page() {})],
      });`,
  });
  link(join(checkout, 'node_modules/class-validator'), join(root, 'node_modules/class-validator'));
  expect((await tramline(root, ['g', 'socket', 'TeamChat'])).stdout).toContain(
    'create  src/sockets/team-chat.controller.ts',
  );
});

test('a generated socket is written as Prettier would', async () => {
  const prettier = [join(checkout, 'node_modules/prettier/bin/prettier.cjs'), '--check', 'src/sockets'];
  expect(await attempt(root, process.execPath, prettier)).toMatchObject({ status: 0 });
});

test('routes lists sockets with their events, and what plugins add', async () => {
  expect((await tramline(root, ['routes'])).stdout).toBe(`VERB  PATH         HANDLER                 GUARDS
GET   /rooms/:id   page                    -
WS    /rooms/:id   Room.upgrade            member
        on ban     Room.ban                + admin
WS    /team-chat   TeamChatSocket.upgrade  -
        on (open)  TeamChatSocket.join
        on say     TeamChatSocket.say

Queues:
  mail    fifo
  export  fifo

Plugins and their steps:
  websockets  -
  queues      -
`);
});
