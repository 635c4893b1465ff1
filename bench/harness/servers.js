const assert = require('node:assert');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { join } = require('node:path');

const SERVERS = {
  tramline: { title: 'Tramline', script: 'dist/tramline.js', service: 'dist/service/tramline.js' },
  bare: { title: 'bare node:http', script: 'dist/bare.js', checksNothing: true },
  fastify: { title: 'Fastify', script: 'dist/fastify.js', service: 'dist/service/fastify.js' },
  hono: { title: 'Hono', script: 'dist/hono.js', service: 'dist/service/hono.js' },
  'nest-fastify': {
    title: 'NestJS on Fastify',
    script: 'dist/nest.js',
    service: 'dist/service/nest.js',
    env: { PLATFORM: 'fastify' },
  },
  express: { title: 'Express', script: 'dist/express.js', service: 'dist/service/express.js' },
  'nest-express': { title: 'NestJS on Express', script: 'dist/nest.js', service: 'dist/service/nest.js' },
  'routing-controllers': {
    title: 'routing-controllers',
    script: 'routing-controllers/dist/server.js',
    service: 'routing-controllers/dist/service.js',
  },
};

/** Starts a server on the first core, and gives it once it listens. */
async function start({ script: main, service = main, node = process.execPath, env, flags = [] }, workload) {
  const script = workload.isService ? service : main;
  const args = ['-c', '0', node, ...flags, '--require', join(__dirname, 'probe.js'), join(__dirname, '..', script)];
  const child = spawn('taskset', args, {
    // Not the whole environment: NODE_OPTIONS, NODE_EXTRA_CA_CERTS and their like would change the figures.
    env: { PATH: process.env.PATH, NODE_ENV: 'production', PORT: '0', WORKLOAD: JSON.stringify(workload), ...env },
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  const ended = once(child, 'exit');
  const nextMessage = async () => {
    const [message] = await Promise.race([
      once(child, 'message'),
      ended.then(() => assert.fail(`${script} has ended.`)),
    ]);
    return message;
  };
  const { port, bootMs } = await nextMessage();
  return {
    port,
    bootMs,
    url: `http://127.0.0.1:${port}`,
    usage: (question = 'usage') => (child.send(question), nextMessage()),
    stop: () => (child.kill('SIGKILL'), ended),
  };
}

/** Starts a server, and makes sure that it does the workload's work. */
async function startChecked(server, workload) {
  const running = await start(server, workload);
  const ask = ({ path, method, headers, body }) => fetch(running.url + path, { method, headers, body });
  const context = `${server.title} on ${workload.path}`;
  const response = await ask(workload);
  assert.equal(response.status, workload.status, context);
  if (workload.answer) assert.deepStrictEqual(await response.json(), workload.answer, context);
  for (const [name, value] of Object.entries(workload.answerHeaders ?? {}))
    assert.equal(response.headers.get(name), value, context);
  for (const request of server.checksNothing ? [] : (workload.refused ?? [])) {
    assert.match(String((await ask(request)).status), /^40[013]$/, `${context} must refuse ${request.path}`);
  }
  return running;
}

module.exports = { SERVERS, start, startChecked };
