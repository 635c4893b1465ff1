const assert = require('node:assert/strict');
const { allSee } = require('../project');

/** Each instance is written to directly, so it is known which watchers are on the other one. */
async function acrossInstances({ instances, nginx, project }) {
  const opening = [...instances, nginx].flatMap((target) => [project.openSocket(target), project.openStream(target)]);
  const watchers = await Promise.all(opening);
  const written = [];
  for (const target of [...instances, nginx, ...instances]) {
    written.push(await project.addTask(target));
    await allSee(watchers, written.at(-1));
  }
  for (const { titles, close } of watchers) {
    assert.deepEqual(titles, written);
    close();
  }
  return 'a write on either instance reached the sockets and event streams of both, and of nginx, once';
}

module.exports = { acrossInstances };
