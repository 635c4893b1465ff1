import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** A TCP proxy on loopback whose connections can go silent: they stay open, and carry nothing, not even a close. */
export async function silentProxy(serverUrl: string, defaultPort = 5432) {
  const { hostname, port } = new URL(serverUrl);
  const sockets: Socket[] = [];
  let isDown = false;
  const keep = (socket: Socket) => (sockets.push(socket), socket.on('error', () => {}));
  const server = createServer({ allowHalfOpen: true }, (client) => {
    keep(client);
    if (!isDown) client.pipe(keep(connect(Number(port) || defaultPort, hostname))).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const silence = () => sockets.forEach((socket) => socket.unpipe());

  return {
    url: Object.assign(new URL(serverUrl), { host: `127.0.0.1:${(server.address() as AddressInfo).port}` }).href,
    /** Silences the open connections. New ones work. */
    silence,
    /** Silences new connections too, until `comeBack`. */
    goDown: () => ((isDown = true), silence()),
    comeBack: () => (isDown = false),
    close: () => (sockets.forEach((socket) => socket.destroy()), server.close()),
  };
}
