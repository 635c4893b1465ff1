const assert = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');
const { until } = require('../../../realworld/cluster/until');
const { allSee } = require('../project');

const WRITERS = 4;
const SOCKETS = 6;

/** Follows the deployment page's steps for each instance, while clients write and watch through nginx. */
async function rollingRestart({ instances, nginx, project }) {
  const before = await project.titles(nginx);
  const acknowledged = [];
  const write = async () => {
    const title = await project.addTask(nginx);
    acknowledged.push(title);
    return title;
  };
  const counts = Array(WRITERS).fill(0);
  let isWriting = true;
  // A write that fails is an unhandled rejection, which ends the run.
  const writers = counts.map(async (_, writer) => {
    for (; isWriting; counts[writer]++) {
      await write();
      await sleep(25);
    }
  });
  const sockets = await Promise.all(Array.from({ length: SOCKETS }, () => project.openSocket(nginx)));

  for (const instance of instances) {
    const direct = await project.openSocket(instance);
    sockets.push(direct);
    await nginx.reload({ down: instance, hasSockets: true });
    const atReload = [...counts];
    await until('the writes of the old workers have ended', () => counts.every((count, at) => count > atReload[at]));
    instance.program.signal('SIGTERM');
    await instance.program.succeeds();
    await until('its socket has closed', () => direct.closeCode !== undefined);

    // A client that reconnects now comes to the other instance.
    const reconnected = await project.openSocket(nginx);
    await allSee([reconnected], await write());
    reconnected.close();
    await instance.start();
    await nginx.reload({ hasSockets: true });
  }

  isWriting = false;
  await Promise.all(writers);
  await until('every socket has closed', () => sockets.every(({ closeCode }) => closeCode !== undefined));
  assert.deepEqual(new Set(sockets.map(({ closeCode }) => closeCode)), new Set([1001]));
  for (const { titles } of sockets) assert.equal(new Set(titles).size, titles.length, 'An event came twice.');
  assert.deepEqual((await project.titles(nginx)).sort(), [...before, ...acknowledged].sort());
  return `${sockets.length} sockets closed with 1001; no write failed, and all ${acknowledged.length} are there, once`;
}

module.exports = { rollingRestart };
