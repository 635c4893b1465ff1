import { Command, Option } from 'commander';
import { readManifest } from './app/manifest';
import { PACKAGE_MANAGERS } from './app/package-manager';
import { KINDS } from './generate/kinds';

/** Each command's code is loaded when it runs, so that `--help` loads none. */
export function createProgram(runningCopy: string): Command {
  const program = new Command('tramline')
    .description('Create, run and inspect Tramline apps.')
    .version(readManifest(runningCopy).version!, '-v, --version');

  const compiling = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option('-p, --project <file>', 'the TypeScript config (default: tsconfig.build.json, else tsconfig.json)');
  const inspecting = (usage: string, description: string): Command =>
    compiling(usage, description).option('--app <file>', 'the file that exports defineApp({…}) (default: src/app.ts)');

  program
    .command('new <name>')
    .description('write a new app into the folder <name>, and install it')
    .option('--esm', 'use ES modules instead of CommonJS')
    .addOption(new Option('--test <runner>', 'what runs the tests').choices(['jest', 'vitest']).default('jest'))
    .addOption(
      new Option(
        '--package-manager <name>',
        'what installs the app (default: the one that ran this, else npm)',
      ).choices(Object.keys(PACKAGE_MANAGERS)),
    )
    .option('--from <spec>', 'depend on this tarball, folder, git URL or alias instead of the running copy')
    .option('--no-install', 'do not install the dependencies')
    .option('--force', 'write into a folder that is not empty, overwriting files')
    .action(async (name, options) => (await import('./new/new-app.js')).newApp(name, options, runningCopy));

  program
    .command('generate')
    .alias('g')
    .description('add a resource, a controller or another part to the app')
    .argument('<kind>', Object.keys(KINDS).join(', '))
    .argument('<name>', 'such as order-item or OrderItem; admin/order-item puts it under src/admin')
    .option('--parent <name>', 'nest a resource: --parent user puts it under /users/:userId')
    .option('--dry-run', 'list the files, and write nothing')
    .option('--force', 'overwrite files that exist')
    .action(async (kind, name, options) => (await import('./generate/generate.js')).generate(kind, name, options));

  compiling('dev', 'run the app, and rebuild and restart it on each change')
    .option('--main <file>', 'the file that starts the server (default: src/main.ts)')
    .option('--inspect [[host:]port]', 'let a debugger attach to the app (default: 127.0.0.1:9229)')
    .option('--inspect-brk [[host:]port]', 'the same, and wait for the debugger at each start')
    .action(async (options) => (await import('./dev/dev.js')).dev(options));

  const ofBundle = (flags: string, description: string): Option =>
    new Option(flags, description).implies({ bundle: true });
  compiling('build', 'compile the app, resolve its aliases and copy its other files')
    .option('--bundle', 'also join the app and its packages into one file, which runs without node_modules')
    .addOption(
      ofBundle('--format <format>', "the bundle's kind of module (default: the app's)").choices(['cjs', 'esm']),
    )
    .addOption(ofBundle('--external <package...>', 'leave packages out of the bundle, as native ones are'))
    .addOption(ofBundle('--copy <path...>', 'copy more files or folders beside the bundle'))
    .addOption(ofBundle('--main <file>', 'the file that the bundle starts with (default: src/main.ts)'))
    .addOption(ofBundle('--out <folder>', "the bundle's folder (default: bundle)"))
    .action(async (options) =>
      options.bundle
        ? (await import('./bundle/bundle.js')).bundle(options)
        : (await import('./compiler/build.js')).build(options),
    );

  inspecting('types', "write the app's types to tramline.gen.ts")
    .option('--check', 'write nothing, and fail if the file is stale')
    .addOption(new Option('--verdict', 'tell a boot whether the file is stale').hideHelp())
    .action(async (options) => (await import('./types/command.js')).types(options));

  inspecting('routes', 'list the routes, with their handlers and guards')
    .option('--json', 'print JSON, with every step')
    .action(async (options) => (await import('./inspect/commands.js')).routes(options));

  inspecting('explain <method> <url>', 'show which route answers a request, through which steps, and why').action(
    async (method, url, options) => (await import('./inspect/commands.js')).explain(method, url, options),
  );

  inspecting('check', 'list every problem that would stop the boot').action(async (options) =>
    (await import('./inspect/commands.js')).check(options),
  );

  inspecting('openapi', 'print the OpenAPI document')
    .option('--out <file>', 'write it to a file')
    .option('--force', 'overwrite that file if it exists')
    .action(async (options) => (await import('./inspect/commands.js')).openapi(options));

  return program;
}
