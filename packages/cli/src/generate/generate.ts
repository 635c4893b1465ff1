import { closest, distance } from 'fastest-levenshtein';
import { existsSync, lstatSync, readFileSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { findApp, type AppFolder } from '../app/find-app';
import { dependsOn } from '../app/manifest';
import { CommandError } from '../command-error';
import { Changes } from '../files/changes';
import { isWithin, landingPlace } from '../files/paths';
import { BUILT_IN_TEMPLATES, renderTemplates } from '../files/templates';
import { paint } from '../terminal/colour';
import { columns } from '../terminal/columns';
import { KINDS, type Kind } from './kinds';
import { spell, splitFolders } from './names';
import { refreshTypes, typesFileFor, typesTargetsOf } from './types-file';
import { wrapSignatures } from './wrap-signatures';

/** An app with tramline.gen.ts needs fewer decorators. These replace the templates of the same names. */
const TYPED_TEMPLATES = join(BUILT_IN_TEMPLATES, 'typed');
const OWN_TEMPLATES = '.tramline/templates';

/** The templates of tests are written for Jest. Vitest has the same functions. */
const FROM_JEST = "from '@jest/globals'";

/** A call of `scan`, or an import of `controllers` from tramline.gen.ts. */
const FINDS_CONTROLLERS = /\bscan\(|\{[^{}]*\bcontrollers\b[^{}]*\}\s*from\s*['"]\.\/tramline\.gen/;

export interface GenerateOptions {
  parent?: string;
  dryRun?: boolean;
  force?: boolean;
}

export async function generate(kindName: string, given: string, options: GenerateOptions): Promise<void> {
  const kind = kindNamed(kindName);
  if (options.parent !== undefined && kind !== KINDS.resource) {
    throw new CommandError(`--parent nests a resource. It does not apply to the kind ${kindName}.`);
  }
  const { folders, name } = splitFolders(given);
  const names = spell(name, kind.suffix);
  const parent = options.parent === undefined ? undefined : spell(options.parent);
  const app = findApp(process.cwd());
  if (!existsSync(join(app.root, 'src'))) throw new CommandError(`${app.root} has no src folder to generate into.`);

  const path = `${parent ? `/${parent.plural}/:${parent.id}` : ''}/${names.plural}`;
  const place = kind.folder ? (folders.length > 0 ? folders : [kind.folder]) : [...folders, names.plural];
  const folder = join(app.root, 'src', ...place);
  const targets = typesTargetsOf(app);
  const typesFile = typesFileFor(folder, targets);
  const js = app.manifest.type === 'module' ? '.js' : '';
  const values = {
    ...names,
    ...(parent && { parents: parent.plural, parentId: parent.id, parentLabel: parent.label }),
    path,
    js,
    importTypes: typesFile ? `import { types } from '${typesFile}${js}';\n` : '',
    typesOption: typesFile ? 'types, ' : '',
  };
  // A nested resource has templates only for the files in which it differs.
  const sets = parent ? ['resource', 'nested-resource'] : [kindName];
  const builtIn = typesFile ? [BUILT_IN_TEMPLATES, TYPED_TEMPLATES] : [BUILT_IN_TEMPLATES];
  const sources = sets.flatMap((set) => [...builtIn, join(app.root, OWN_TEMPLATES)].map((base) => join(base, set)));
  const rendered = [...renderTemplates(sources, values)];
  const files = rendered
    .filter(([, text]) => !needsMissingTools(text, app))
    .map(([file, text]) => [file, forTestRunner(text, app)] as const)
    .map(([file, text]) => ({ file: join(folder, file), text: wrapSignatures(text) }));

  const listing = files.map(({ file }) => [actionOn(file, app, options), relative(process.cwd(), file)]);
  if (!options.dryRun) await Changes.allOrNothing((changes) => files.forEach((to) => changes.write(to.file, to.text)));
  if (!options.dryRun) listing.push(...refreshTypes(targets).map((file) => ['update', relative(process.cwd(), file)]));

  for (const line of columns(listing)) console.log(line.replace(/^\w+/, (action) => paint('green', action)));
  if (files.length < rendered.length)
    console.log('The test is left out: it needs jest and supertest. vitest can stand in for jest.');
  const usage = kind.usage?.(names.Name + kind.suffix, names.camelName + kind.suffix);
  if (options.dryRun) console.log('This was a dry run: nothing was written.');
  else console.log(usage ?? howItIsServed(names.Plural + kind.suffix, path, app));
}

function kindNamed(name: string): Kind {
  if (Object.hasOwn(KINDS, name)) return KINDS[name as keyof typeof KINDS];
  const known = Object.keys(KINDS);
  const lower = name.toLowerCase();
  const nearest = known.find((kind) => kind.startsWith(lower)) ?? closest(lower, known);
  const isNear = nearest.startsWith(lower) || distance(lower, nearest) <= nearest.length / 2 + 1;
  const guess = isNear ? ` Did you mean "${nearest}"?` : '';
  throw new CommandError(`There is no kind ${JSON.stringify(name)}.${guess} The kinds are ${known.join(', ')}.`);
}

/** In an app without the packages that a test imports, the test would break the build. */
function needsMissingTools(text: string, { manifest }: AppFolder): boolean {
  const hasRunner = dependsOn(manifest, 'jest') || dependsOn(manifest, 'vitest');
  return text.includes(FROM_JEST) && !(hasRunner && dependsOn(manifest, 'supertest'));
}

function forTestRunner(text: string, { manifest }: AppFolder): string {
  return dependsOn(manifest, 'jest') ? text : text.replace(FROM_JEST, "from 'vitest'");
}

/** What writing the file amounts to. Throws if it may not be written. */
function actionOn(file: string, { root }: AppFolder, { force }: GenerateOptions): 'create' | 'overwrite' {
  const shown = relative(process.cwd(), file);
  const found = lstatSync(file, { throwIfNoEntry: false });
  if (found?.isSymbolicLink()) throw new CommandError(`${shown} is a link, so nothing was written.`);
  if (!isWithin(realpathSync(root), landingPlace(file))) {
    throw new CommandError(`${shown} points outside the app, through a link, so nothing was written.`);
  }
  if (found && !force) throw new CommandError(`${shown} exists, so nothing was written. --force overwrites it.`);
  return found ? 'overwrite' : 'create';
}

function howItIsServed(controller: string, path: string, { root }: AppFolder): string {
  const definition = join(root, 'src/app.ts');
  const scans = existsSync(definition) && FINDS_CONTROLLERS.test(readFileSync(definition, 'utf8'));
  return scans ? `${controller} serves ${path}.` : `Add ${controller} to the app's "controllers" to serve ${path}.`;
}
