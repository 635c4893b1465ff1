// Runs the sample as production would: two instances behind nginx, sharing PostgreSQL and Redis. Every server is
// started here, on a free loopback port with its files in a temporary folder, and is gone when the script ends.
const { join } = require('node:path');
const { Instance } = require('./instance');
const { Nginx } = require('./nginx');
const { startPostgres } = require('./postgres');
const { startRedis } = require('./redis');
const { GIVE_UP_MS, runInSandbox, step } = require('./run-steps');
const { apiSuite } = require('./steps/api-suite');
const { clientAddress } = require('./steps/client-address');
const { killOne } = require('./steps/kill-one');
const { RATE_LIMIT, rateLimit } = require('./steps/rate-limit');
const { rollingRestart } = require('./steps/rolling-restart');
const { startTogether } = require('./steps/start-together');

const MAIN = join(__dirname, '../dist/main.js');

async function run(sandbox) {
  const [databaseUrl, redis] = await Promise.all([startPostgres(sandbox), startRedis(sandbox)]);
  await step('The API on PostgreSQL', () => apiSuite(sandbox, databaseUrl));

  const env = {
    DATABASE_URL: databaseUrl,
    REDIS_URL: redis.url,
    TRUST_PROXY: '127.0.0.1',
    RATE_LIMIT: String(RATE_LIMIT),
    // No window ends during the run, so counts are exact.
    RATE_WINDOW_MS: String(GIVE_UP_MS),
  };
  const instances = [];
  for (const name of ['a', 'b']) instances.push(new Instance(sandbox, MAIN, name, await sandbox.freePort(), env));
  const nginx = new Nginx(sandbox, await sandbox.freePort(), instances);
  const cluster = { instances, nginx, databaseUrl, token: undefined };

  await step('Starting together', () => startTogether(cluster));
  await step('Restarting in turn', () => rollingRestart(cluster));
  await step('One rate limit', () => rateLimit(cluster));
  await step("The client's address", () => clientAddress(cluster));
  await step('Killing one', () => killOne(cluster));
}

runInSandbox(run);
