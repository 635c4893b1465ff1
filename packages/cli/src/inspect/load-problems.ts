import type { BootProblem } from '@tramline/http';
import { existsSync } from 'node:fs';
import { inspect } from 'node:util';
import type { Entry } from '../compiler/outputs';

/** Node's frames and this command's say nothing about the app. */
const FOREIGN_FRAME = /^\s+at .*(node:internal|inspector\.[jt]s).*\n?/gm;

export function loadFailure({ name, compiled }: Entry, error: unknown): BootProblem {
  const problem = { code: 'APP_LOAD_FAILED', where: name, position: undefined };
  if (!existsSync(compiled)) {
    const fix = 'Add the file to "include" in the config.';
    return { ...problem, message: `The compiler did not write ${compiled}.`, fix };
  }
  const thrown = error instanceof Error ? String(error.stack).replace(FOREIGN_FRAME, '').trim() : inspect(error);
  return {
    ...problem,
    message: `Importing it threw ${thrown}`,
    fix: 'Importing the app should only define it. Read settings and open connections in providers, or in main.ts.',
  };
}

export function noDefinition({ name }: Entry): BootProblem {
  return {
    code: 'NO_APP_DEFINITION',
    where: name,
    position: undefined,
    message: "Its default export is not an app's options.",
    fix: 'Write "export default defineApp({ controllers: […] })", and call createApp in another file.',
  };
}
