const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { setTimeout: sleep } = require('node:timers/promises');
const { Client } = require('pg');
const { send } = require('./client');
const { until } = require('./until');

const CLIENTS = 8;
const PAUSE_MS = 25;
const MAX_REQUESTS = 30_000;

const newArticle = (title) => ({ article: { title, description: 'Load', body: 'Load', tagList: ['one', 'two'] } });

/** Clients that write and read through nginx until they are told to stop. */
class Load {
  sent = 0;
  /** The titles of the articles that were answered with 201. */
  acknowledged = [];
  failures = [];
  #cluster;
  #clients;
  #isStopped = false;

  constructor(cluster) {
    this.#cluster = cluster;
    this.#clients = Array.from({ length: CLIENTS }, () => this.#runClient());
  }

  /** Waits until each of these instances has acknowledged more writes. */
  async reaches(instances) {
    const writes = (instance) => instance.answered().filter(({ status }) => status === 201).length;
    const goals = instances.map((instance) => writes(instance) + 50);
    await until('the load reaches its instances', () => instances.every((each, index) => writes(each) >= goals[index]));
  }

  async stop() {
    this.#isStopped = true;
    await Promise.all(this.#clients);
    assert.ok(this.sent < MAX_REQUESTS, 'The load ran out before the step had ended.');
  }

  /** Every acknowledged article is there, none is there twice, and none is there without its tags. */
  async assertStored() {
    const database = new Client(this.#cluster.databaseUrl);
    await database.connect();
    const { rows } = await database
      .query('select title, (select count(*) from article_tags where article_id = id)::int as tags from articles')
      .finally(() => database.end());
    const titles = new Set(rows.map(({ title }) => title));
    const faults = {
      lost: this.acknowledged.filter((title) => !titles.has(title)),
      doubled: rows.length - titles.size,
      partial: rows.filter(({ tags }) => tags !== 2),
    };
    assert.deepEqual(faults, { lost: [], doubled: 0, partial: [] });
  }

  async #runClient() {
    while (!this.#isStopped && this.sent < MAX_REQUESTS) {
      const title = randomUUID();
      const written = await this.#expect(201, 'POST', '/api/articles', newArticle(title));
      if (written) this.acknowledged.push(title);
      await this.#expect(200, 'GET', written ? `/api/articles/${written.article.slug}` : '/api/tags');
      await sleep(PAUSE_MS);
    }
  }

  async #expect(expected, method, path, body) {
    // Spread over many addresses, so that the rate limit stays on and is not reached.
    const from = `127.0.0.${10 + (this.sent++ % 240)}`;
    const { nginx, token } = this.#cluster;
    const { status, text } = await send(nginx, method, path, { from, token, body });
    if (status === expected) return JSON.parse(text);
    this.failures.push({ method, path, status, text });
  }
}

module.exports = { CLIENTS, Load, newArticle };
