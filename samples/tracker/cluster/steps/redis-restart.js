const assert = require('node:assert/strict');
const { allSee } = require('../project');

async function redisRestart({ instances, redis, project }) {
  const watch = (instance) => Promise.all([project.openSocket(instance), project.openStream(instance)]);
  const [onFirst, onSecond] = await Promise.all(instances.map(watch));

  redis.program.signal('SIGKILL');
  await redis.program.ended;
  for (const { program } of instances) await program.prints('Redis cannot be used');
  const meanwhile = await project.addTask(instances[0]);
  await allSee(onFirst, meanwhile);

  await redis.start();
  for (const { program } of instances) await program.prints('Redis is back');
  const written = [];
  for (const instance of instances) {
    written.push(await project.addTask(instance));
    await allSee([...onFirst, ...onSecond], written.at(-1));
  }

  for (const { titles } of onFirst) assert.deepEqual(titles, [meanwhile, ...written]);
  for (const { titles } of onSecond) assert.deepEqual(titles, written);
  assert.ok((await project.titles(instances[1])).includes(meanwhile));
  for (const { close } of [...onFirst, ...onSecond]) close();
  return 'topics flow again both ways on the same connections; a write in between was stored, and announced only on its own instance';
}

module.exports = { redisRestart };
