import { cpSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, delimiter, join, relative } from 'node:path';
import { emptyFolder, run, userEnv } from '../support/outside';

interface Stage {
  /** Stands for the root of the stage's file system. */
  readonly root: string;
  readonly env: Record<string, string>;
  cwd: string;
  command: string[];
}

/**
 * Carries out an app's Dockerfile with no Docker: each stage is an empty folder, with this machine's Node. An
 * instruction that is not known here fails, so that none goes untested.
 */
export async function followDockerfile(context: string): Promise<Stage> {
  const lines = (file: string) => readFileSync(join(context, file), 'utf8').match(/^[^#\n].*/gm)!;
  const ignored = lines('.dockerignore').map(
    (glob) =>
      new RegExp(
        `^${glob.replaceAll('.', '\\.').replace(/\*\*\/|\*/g, (stars) => (stars === '*' ? '[^/]*' : '(.*/)?'))}$`,
      ),
  );
  const stages = new Map<string, Stage>();
  let stage!: Stage;

  for (const line of lines('Dockerfile')) {
    const [instruction, ...words] = line.split(' ');
    if (instruction === 'FROM') {
      const root = emptyFolder();
      const env = { npm_config_prefix: root, PATH: join(root, 'bin') + delimiter + userEnv().PATH };
      stages.set(words[2] ?? '', (stage = { root, env, cwd: root, command: [] }));
    } else if (instruction === 'WORKDIR') {
      mkdirSync((stage.cwd = join(stage.root, words[0])));
    } else if (instruction === 'COPY') {
      const from = stages.get(/^--from=(.*)/.exec(words[0])?.[1] ?? 'no stage');
      const target = join(stage.cwd, words.at(-1)!);
      const filter = (path: string) => !!from || !ignored.some((pattern) => pattern.test(relative(context, path)));
      for (const name of words.slice(from ? 1 : 0, -1)) {
        const source = join(from?.root ?? context, name);
        const to = statSync(source).isFile() && target.endsWith('/') ? join(target, basename(name)) : target;
        cpSync(source, to, { recursive: true, verbatimSymlinks: true, filter });
      }
    } else if (instruction === 'RUN') {
      await run(stage.cwd, 'sh', ['-c', words.join(' ')], stage.env);
    } else if (instruction === 'ENV') {
      Object.assign(stage.env, Object.fromEntries(words.map((word) => word.split('='))));
    } else if (instruction === 'CMD') {
      stage.command = JSON.parse(words.join(' '));
    } else if (instruction !== 'USER' && instruction !== 'EXPOSE') {
      throw new Error(`The test cannot follow "${line}".`);
    }
  }
  return stage;
}
