// Runs the sample as production would: two instances behind nginx, sharing PostgreSQL and Redis. Every server is
// started here, on a free loopback port with its files in a temporary folder, and is gone when the script ends.
const { constants } = require('node:os');
const { Instance } = require('./instance');
const { Nginx } = require('./nginx');
const { startPostgres } = require('./postgres');
const { startRedis } = require('./redis');
const { Sandbox } = require('./sandbox');
const { apiSuite } = require('./steps/api-suite');
const { clientAddress } = require('./steps/client-address');
const { killOne } = require('./steps/kill-one');
const { RATE_LIMIT, rateLimit } = require('./steps/rate-limit');
const { rollingRestart } = require('./steps/rolling-restart');
const { startTogether } = require('./steps/start-together');

const GIVE_UP_MS = 600_000;

async function step(title, work) {
  const startedAt = Date.now();
  const finding = await work();
  console.log(`ok  ${title}: ${finding} (${Math.round((Date.now() - startedAt) / 1000)} s)`);
}

async function run(sandbox) {
  const [databaseUrl, redisUrl] = await Promise.all([startPostgres(sandbox), startRedis(sandbox)]);
  await step('The API on PostgreSQL', () => apiSuite(sandbox, databaseUrl));

  const env = {
    DATABASE_URL: databaseUrl,
    REDIS_URL: redisUrl,
    TRUST_PROXY: '127.0.0.1',
    RATE_LIMIT: String(RATE_LIMIT),
    // No window ends during the run, so counts are exact.
    RATE_WINDOW_MS: String(GIVE_UP_MS),
  };
  const instances = [];
  for (const name of ['a', 'b']) instances.push(new Instance(sandbox, name, await sandbox.freePort(), env));
  const nginx = new Nginx(sandbox, await sandbox.freePort(), instances);
  const cluster = { instances, nginx, databaseUrl, token: undefined };

  await step('Starting together', () => startTogether(cluster));
  await step('Restarting in turn', () => rollingRestart(cluster));
  await step('One rate limit', () => rateLimit(cluster));
  await step("The client's address", () => clientAddress(cluster));
  await step('Killing one', () => killOne(cluster));
}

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
