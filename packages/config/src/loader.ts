import { BootError, ValidationError, type Validator } from '@tramline/http';
import { filesToRead, readVariables } from './env-file';
import type { ConfigProblem, ConfigSource, Variables } from './source';
import { problemOfFault, problemsOfIssues } from './variable-problems';

interface Reading {
  readonly value?: unknown;
  readonly problems: readonly ConfigProblem[];
}

/** Reads and checks the settings of one app. */
export class Loader {
  readonly #readings = new Map<ConfigSource, Promise<Reading>>();

  constructor(
    private readonly sources: readonly ConfigSource[],
    private readonly validator: Validator,
  ) {}

  /** The settings of one source. If they are wrong, it rejects with the problems of all sources. */
  async load(source: ConfigSource): Promise<unknown> {
    const { value, problems } = await this.#readOnce(source);
    if (problems.length === 0) return value;
    const all = (await Promise.all(this.sources.map((each) => this.#readOnce(each)))).flatMap((each) => each.problems);
    throw new BootError([...new Map(all.map((problem) => [problem.where + problem.message, problem])).values()]);
  }

  #readOnce(source: ConfigSource): Promise<Reading> {
    if (!this.#readings.has(source)) this.#readings.set(source, this.#read(source));
    return this.#readings.get(source)!;
  }

  async #read(source: ConfigSource): Promise<Reading> {
    // The environment always holds more than the app asks for.
    const check = this.validator.compile(source.type, { format: 'text', unknown: 'strip' });
    const { variables, problems } = gather(source);
    // Without one of the files, the variables that it holds would be reported too.
    if (problems.length > 0) return { problems };
    try {
      return { value: await check(variables), problems };
    } catch (error) {
      // The error is not kept as a cause, because it may hold a value.
      return error instanceof ValidationError
        ? { problems: problemsOfIssues(error.errors, source, variables) }
        : { problems: [problemOfFault(error, source)] };
    }
  }
}

function gather({ files, env = process.env }: ConfigSource): { variables: Variables; problems: ConfigProblem[] } {
  const problems: ConfigProblem[] = [];
  const layers = filesToRead(files).map((file) => {
    try {
      return readVariables(file);
    } catch (error) {
      if (!(error instanceof BootError)) throw error;
      problems.push(...error.problems);
      return {};
    }
  });
  const entries = [env, ...layers].toReversed().flatMap((layer) => Object.entries(layer));
  return { variables: Object.fromEntries(entries.filter(([, value]) => value !== undefined)), problems };
}
