import { plugin, token, Validator, type InjectionToken, type Plugin } from '@tramline/http';
import { checkFiles, checkOptions } from './checks';
import { Loader } from './loader';
import type { ConfigClass, ConfigSchema, ConfigSource } from './source';

/** What `config()` takes. */
export interface ConfigOptions<Value = unknown> {
  /** The token to inject the settings by. Default: the class. A schema needs one. */
  provide?: InjectionToken<Value>;
  /** Files in the format of `.env`, which must exist. The first that has a variable wins. Default: `.env`, if there is one. */
  files?: readonly string[];
  /** Variables that win over the files. Default: `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
}

const Sources = token<ConfigSource[]>('ConfigSources');

/** All calls of `config()` share this, so that one boot lists what is wrong with any of them. */
const loading = plugin({
  name: 'config',
  providers: [
    {
      provide: Loader,
      inject: [Sources, Validator],
      useFactory: (sources: ConfigSource[], validator: Validator) => new Loader(sources, validator),
    },
  ],
});

/**
 * Makes a DTO injectable, filled from the environment and checked at boot. Text is converted as in a query.
 *
 * @example
 * import { IsInt } from 'class-validator';
 * class Env { @IsInt() PORT: number = 3000; }
 * export default defineApp({ plugins: [config(Env)] });
 */
export function config<Value extends object>(type: ConfigClass<Value>, options?: ConfigOptions<Value>): Plugin;
/** Makes the output of a Standard Schema injectable by the token in `provide`. */
export function config<Value>(
  schema: ConfigSchema<Value>,
  options: ConfigOptions<Value> & { provide: InjectionToken<Value> },
): Plugin;
export function config(type: ConfigSource['type'], options: ConfigOptions = {}): Plugin {
  const problems = checkOptions(type, options);
  if (problems.length > 0) {
    return plugin({ name: `config(${Object(type).name ?? ''})`, check: (boot) => problems.forEach(boot.problem) });
  }

  const { provide = type as ConfigClass, files, env } = options;
  const source: ConfigSource = { name: provide.name, type, files, env };
  return plugin({
    name: `config(${source.name})`,
    plugins: [loading],
    providers: [
      { provide: Sources, useValue: source, multi: true },
      { provide, inject: [Loader], useFactory: (loader: Loader) => loader.load(source) },
    ],
    check(boot) {
      checkFiles(files).forEach(boot.warning);
      boot.checkType(type);
    },
  });
}
