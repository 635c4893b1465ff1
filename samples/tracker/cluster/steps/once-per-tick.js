const assert = require('node:assert/strict');
const { Client } = require('pg');
const { until } = require('../../../realworld/cluster/until');

const DIGEST_HAS_RUN = 'The digest has run.';
const IN_A_ROW = 3;

/** The job is due every second. This counts its runs in the logs of every process so far, against the ticks. */
async function oncePerTick({ instances, databaseUrl }) {
  const database = new Client(databaseUrl);
  await database.connect();
  const claimed = async () =>
    (await database.query('select due_at from job_runs order by due_at')).rows.map(({ due_at }) => due_at / 1000);

  const bothAreUp = Date.now() / 1000;
  await until(`${IN_A_ROW} ticks in a row have run while both instances are up`, async () => {
    const last = (await claimed()).filter((tick) => tick > bothAreUp).slice(-IN_A_ROW);
    return last.length === IN_A_ROW && last.at(-1) - last[0] === IN_A_ROW - 1;
  });
  await Promise.all(instances.map(({ program }) => program.stop()));
  const ticks = await claimed();
  await database.end();

  assert.ok(ticks.every(Number.isInteger), `The instances disagree on when a tick is due: ${ticks}`);
  const runsOf = ({ programs }) => programs.reduce((sum, program) => sum + program.count(DIGEST_HAS_RUN), 0);
  const [first, second] = instances.map(runsOf);
  assert.equal(first + second, new Set(ticks).size);
  return `${first} + ${second} runs for ${ticks.length} ticks, in ${ticks.at(-1) - ticks[0] + 1} seconds`;
}

module.exports = { DIGEST_HAS_RUN, oncePerTick };
