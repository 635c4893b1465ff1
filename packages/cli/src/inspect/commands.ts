import { existsSync } from 'node:fs';
import { METHODS } from 'node:http';
import { basename, resolve } from 'node:path';
import { CommandError } from '../command-error';
import { loadProject, type ProjectOptions } from '../compiler/project';
import { Changes } from '../files/changes';
import { paint } from '../terminal/colour';
import { askApp } from './ask-app';
import { layOutRequest, layOutRoutes, mountNotice } from './layout';

interface InspectOptions extends ProjectOptions {
  app?: string;
}

export async function routes(options: InspectOptions & { json?: boolean }): Promise<void> {
  const list = await askApp(await loadProject(options), options, { about: 'routes' });
  if (!options.json) return console.log(layOutRoutes(list));
  console.log(JSON.stringify(list.routes, null, 2));
  for (const notice of mountNotice(list.mounts)) console.error(notice);
}

export async function explain(verb: string, target: string, options: InspectOptions): Promise<void> {
  const method = verb.toUpperCase();
  // Cut as text: parsing it as a URL would resolve the dot segments that the app refuses.
  const url = target.replace(/^https?:\/\/[^/?]*\/?/i, '/');
  const example = 'as in "tramline explain GET /users/7"';
  if (!METHODS.includes(method) && method !== 'WS')
    throw new CommandError(`${JSON.stringify(verb)} is no HTTP verb. Give one, ${example}.`);
  if (!url.startsWith('/')) throw new CommandError(`The path ${JSON.stringify(url)} must start with "/", ${example}.`);
  const story = await askApp(await loadProject(options), options, { about: 'request', method, url });
  console.log(layOutRequest(`${method} ${url}`, story));
}

export async function check(options: InspectOptions): Promise<void> {
  const project = await loadProject(options);
  const { length } = (await askApp(project, { ...options, checksTypes: true }, { about: 'routes' })).routes;
  console.log(`${paint('green', 'No problems')} in ${length === 1 ? '1 route' : `${length} routes`}.`);
}

export async function openapi(options: InspectOptions & { out?: string; force?: boolean }): Promise<void> {
  const { out, force } = options;
  if (out !== undefined && !force && existsSync(out)) throw new CommandError(`${out} exists. --force overwrites it.`);
  const project = await loadProject(options);
  const { name: title = basename(project.root), version = '0.0.0' } = project.manifest;
  const text = JSON.stringify(await askApp(project, options, { about: 'document', title, version }), null, 2);
  if (out === undefined) return console.log(text);
  await Changes.allOrNothing((changes) => changes.write(resolve(out), `${text}\n`));
  console.error(`Wrote ${out}.`);
}
