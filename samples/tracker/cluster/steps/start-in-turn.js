const { Project } = require('../project');
const { DIGEST_HAS_RUN } = require('./once-per-tick');

/** The second instance starts when the first one's job is under way. Leaves a project in `cluster`. */
async function startInTurn(cluster) {
  const [first, second] = cluster.instances;
  await first.start();
  await first.program.prints(DIGEST_HAS_RUN);
  await Promise.all([second.start(), cluster.nginx.start()]);
  cluster.project = await Project.create(cluster.nginx);
  return 'the second came up after the first had run its job';
}

module.exports = { startInTurn };
