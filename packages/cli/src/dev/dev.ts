import { entryOf, removeStaleControllers } from '../compiler/outputs';
import { loadProject, type ProjectOptions } from '../compiler/project';
import { watchProject } from '../compiler/watch';
import { paint } from '../terminal/colour';
import { stopSignal } from '../terminal/stop-signal';
import { DevServer } from './dev-server';

export interface DevOptions extends ProjectOptions {
  main?: string;
}

export async function dev(options: DevOptions): Promise<void> {
  const project = await loadProject(options);
  const main = entryOf(project, 'main', options.main);
  const signal = stopSignal();
  const server = new DevServer(main.compiled, project.root, (how) => {
    if (!signal.aborted) say('yellow', `The app ended with ${how}. Waiting for a change.`);
  });

  const onBuild = (errors: string | undefined): void => {
    if (errors === undefined) {
      removeStaleControllers(project);
      say('dim', `Compiled. ${server.isRunning ? 'Restarting' : 'Starting'} ${main.name}.`);
      void server.restart();
    } else {
      const outlook = server.isRunning ? 'The last good server is still up.' : 'Waiting for a change.';
      console.error(`\n${errors}\n`);
      say('red', `The app does not compile. ${outlook}`);
    }
  };

  say('dim', 'Compiling…');
  try {
    await watchProject(project, signal, onBuild);
  } finally {
    await server.stop();
  }
}

/** Marked, since the app prints to the same terminal. */
function say(style: 'dim' | 'yellow' | 'red', text: string): void {
  console.error(paint(style, `[tramline] ${text}`, process.stderr));
}
