import { readFileSync } from 'node:fs';
import type { Project } from '../compiler/project';
import { scanModule } from '../imports/scan-module';
import { placeOf } from './output-folder';
import type { AppSettings } from './read-settings';

/**
 * The source of the module that tells the framework what the bundle holds, where it would otherwise look on the disk.
 * `libraries/bundle-contents.ts` in the http package reads it. Nothing in it is loaded until it is asked for.
 */
export function contentsModule(project: Project, { controllers, engines }: AppSettings): string {
  const quote = JSON.stringify;
  // Only import() can load a module that awaits at its top level.
  const loader = (file: string): string => (scanModule(readFileSync(file, 'utf8')).isEsModule ? 'import' : 'require');
  const files = controllers.map((file) => `${quote(placeOf(project, file))}: () => ${loader(file)}(${quote(file)})`);
  const packages = engines.map((name) => `${quote(name)}: () => require(${quote(name)})`);
  return `
    const { realpathSync } = require('node:fs');
    const { createRequire } = require('node:module');
    const { dirname, join } = require('node:path');
    const { pathToFileURL } = require('node:url');

    globalThis[Symbol.for('tramline.bundle')] = {
      folder: __dirname,
      controllers: { ${files.join(', ')} },
      engines: { ${packages.join(', ')} },
    };

    function wasStarted() {
      try {
        return realpathSync(process.argv[1]) === __filename;
      } catch {
        return false;
      }
    }

    exports.locate = (place, isMain) => {
      const filename = join(__dirname, place);
      const url = pathToFileURL(filename).href;
      const resolve = (name) =>
        /^\\.{0,2}\\/|:/.test(name) ? new URL(name, url).href : pathToFileURL(createRequire(url).resolve(name)).href;
      return { filename, dirname: dirname(filename), url, resolve, main: isMain && wasStarted() };
    };`;
}
