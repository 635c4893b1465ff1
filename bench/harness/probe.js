// Loaded into each server before its own code, so that the harness can ask the process about itself.
const { Server } = require('node:net');

const { listen } = Server.prototype;
Server.prototype.listen = function (...args) {
  this.once('listening', () => process.send({ port: this.address().port, bootMs: performance.now() }));
  return listen.apply(this, args);
};

process.on('message', (question) => {
  if (question === 'collect') global.gc();
  const { user, system } = process.cpuUsage();
  process.send({ cpuSeconds: (user + system) / 1e6, ...process.memoryUsage() });
});
process.on('disconnect', () => process.exit());
