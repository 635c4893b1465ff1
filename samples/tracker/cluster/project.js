const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { once } = require('node:events');
const { get } = require('node:http');
const { WebSocket } = require('ws');
const { send } = require('../../realworld/cluster/client');
const { until } = require('../../realworld/cluster/until');

/** One user's project, reached through nginx or an instance. */
class Project {
  #path;
  #headers;

  static async create(target) {
    const post = async (path, body, headers) => {
      const { status, text } = await send(target, 'POST', `/api${path}`, { body, headers });
      assert.equal(status, 201, text);
      return JSON.parse(text);
    };
    const { token } = await post('/users', { email: 'ada@example.com', password: randomUUID() });
    const headers = { authorization: `Bearer ${token}` };
    const organisation = await post('/organisations', { name: 'Trams' }, headers);
    const { id } = await post(`/organisations/${organisation.id}/projects`, { name: 'Timetable' }, headers);
    return new Project(`/api/projects/${id}`, headers);
  }

  constructor(path, headers) {
    this.#path = path;
    this.#headers = headers;
  }

  /** Resolves to the task's title, once the write has been acknowledged. */
  async addTask(target) {
    const body = { title: randomUUID() };
    const { status, text } = await send(target, 'POST', `${this.#path}/tasks`, { body, headers: this.#headers });
    assert.equal(status, 201, text);
    return body.title;
  }

  async titles(target) {
    const { status, text } = await send(target, 'GET', `${this.#path}/tasks`, { headers: this.#headers });
    assert.equal(status, 200, text);
    return JSON.parse(text).map(({ title }) => title);
  }

  /** A socket as a browser opens it, with an `Origin`. `titles` are those of the tasks that it has seen added. */
  async openSocket({ port }) {
    const host = `127.0.0.1:${port}`;
    const ws = new WebSocket(`ws://${host}${this.#path}/live`, { headers: this.#headers, origin: `http://${host}` });
    const watcher = { titles: [], closeCode: undefined, close: () => ws.close() };
    ws.on('close', (code) => (watcher.closeCode = code));
    ws.on('message', (text) => {
      const { event, data } = JSON.parse(text);
      if (event === 'added') watcher.titles.push(data.title);
    });
    // The first message says that it has subscribed.
    await once(ws, 'message');
    return watcher;
  }

  async openStream({ port }) {
    const [res] = await once(
      get({ host: '127.0.0.1', port, path: `${this.#path}/events`, headers: this.#headers }),
      'response',
    );
    assert.equal(res.statusCode, 200);
    let text = '';
    res.setEncoding('utf8').on('data', (chunk) => (text += chunk));
    return {
      get titles() {
        return [...text.matchAll(/^event: added\ndata: (.*)\n\n/gm)].map(([, data]) => JSON.parse(data).title);
      },
      close: () => res.destroy(),
    };
  }
}

function allSee(watchers, title) {
  return until(`every watcher has seen ${title}`, () => watchers.every(({ titles }) => titles.includes(title)));
}

module.exports = { allSee, Project };
