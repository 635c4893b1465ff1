const { constants } = require('node:os');
const { Sandbox } = require('./sandbox');

const GIVE_UP_MS = 600_000;

async function step(title, work) {
  const startedAt = Date.now();
  const finding = await work();
  console.log(`ok  ${title}: ${finding} (${Math.round((Date.now() - startedAt) / 1000)} s)`);
}

/** Gives `run` a sandbox, and ends the process once that is cleared away, however `run` ends. */
function runInSandbox(run) {
  const sandbox = new Sandbox();
  let ending;

  function end(status, error) {
    ending ??= (async () => {
      if (error) console.error(`${sandbox.lastOutput()}\n`, error);
      await sandbox.close().finally(() => process.exit(status));
    })();
  }

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => end(128 + constants.signals[signal]));
  process.on('uncaughtException', (error) => end(1, error));
  setTimeout(() => end(1, new Error('The run did not end in time.')), GIVE_UP_MS);
  run(sandbox).then(
    () => end(0),
    (error) => end(1, error),
  );
}

module.exports = { GIVE_UP_MS, runInSandbox, step };
