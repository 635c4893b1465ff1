const { setTimeout: sleep } = require('node:timers/promises');

/** Steps wait for events and never for a time, so that a slow machine only makes them slower. */
async function until(what, condition, limitMs = 60_000) {
  const giveUpAt = Date.now() + limitMs;
  while (!(await condition())) {
    if (Date.now() > giveUpAt) throw new Error(`Gave up waiting until ${what}.`);
    await sleep(20);
  }
}

module.exports = { until };
