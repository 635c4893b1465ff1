import {
  describeValue,
  isClass,
  lineage,
  nestProblems,
  nestWarnings,
  type Class,
  type Place,
  type ProblemReport,
} from '@tramline/core';
import { readdirSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ScanEntry } from '../contracts/entries';
import { declarations } from '../decorators/declaration';
import { routingProblems, routingWarnings } from '../errors/problems/routing-problems';
import { isWithin } from '../files/folders';
import { loadAppFile } from '../libraries/app-modules';
import { bundleContents, type BundleContents } from '../libraries/bundle-contents';
import { nestController } from './nest-leftovers';
import { stepDeclarationsOf } from './stray-decorators';

/** Leaves out declarations, source maps and tests, such as `users.controller.test.ts`. */
const CONTROLLER_FILE = /\.controller\.[cm]?[jt]sx?$/;

type ControllerFile = readonly [file: string, load: () => unknown];

/** Loads the controllers below a folder, in the order of their file names. */
export async function scanControllers({ directory, position }: ScanEntry, report: ProblemReport): Promise<Class[]> {
  const place = { where: 'scan()', position };
  const bundle = bundleContents();
  const path = String(directory).startsWith('file:') ? fileURLToPath(String(directory)) : String(directory);
  const folder = resolve(bundle?.folder ?? '', path);
  const nothing = (reason: string): Class[] => (
    report.add(routingProblems.SCAN_FOUND_NOTHING(folder, reason), place),
    []
  );
  if (!bundle && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return nothing('there is no such folder');
  const files = bundle ? bundledFiles(bundle, folder) : filesOnDisk(folder);
  if (files.length === 0) return nothing(`no file below it ${bundle ? 'in the bundle ' : ''}is named *.controller.*`);

  const exported = new Set<unknown>();
  let allLoaded = true;
  for (const [file, load] of files) {
    try {
      for (const value of exportsOf(await load())) exported.add(value);
    } catch (error) {
      allLoaded = false;
      const reason =
        typeof (error as Error | undefined)?.message === 'string' ? (error as Error).message : describeValue(error);
      report.add(routingProblems.SCAN_LOAD_FAILED(file, reason), place);
    }
  }
  const controllers = [...exported].filter(isController);
  reportPassedOver(exported, controllers, place, report);
  return controllers.length === 0 && allLoaded
    ? nothing('its *.controller.* files export no @Controller class')
    : controllers;
}

/** Reports the classes that were meant to be served, going by their decorators, and are not. */
function reportPassedOver(
  exported: ReadonlySet<unknown>,
  controllers: readonly Class[],
  place: Place,
  report: ProblemReport,
): void {
  const served = new Set<unknown>(controllers.flatMap(lineage));
  for (const value of exported) {
    if (!isClass(value) || served.has(value)) continue;
    const leftover = nestController(value);
    if (leftover && controllers.length === 0) report.add(nestProblems.NEST_DECORATOR(...leftover), place);
    else if (leftover) report.warn(nestWarnings.NEST_LEFTOVER(...leftover), place);
    else if (stepDeclarationsOf(value).length > 0) {
      report.warn(routingWarnings.NOT_SERVED(value.name, 'it has no @Controller() of its own'), place);
    }
  }
}

/** A package that is bundled too has the bundle's folder as its `__dirname`, and must not get the app's controllers. */
function bundledFiles({ folder: top, controllers }: BundleContents, folder: string): ControllerFile[] {
  const isHidden = (file: string): boolean => file.slice(folder.length).includes(`${sep}.`);
  return Object.entries(controllers)
    .map(([place, load]): ControllerFile => [join(top, place), load])
    .filter(([file]) => folder !== top && isWithin(folder, file) && !isHidden(file));
}

function filesOnDisk(folder: string): ControllerFile[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(
    ({ name }) => name !== 'node_modules' && !name.startsWith('.'),
  );
  const names = new Set(entries.map(({ name }) => name));
  const hasCompiledFile = (name: string): boolean => /tsx?$/.test(name) && names.has(name.replace(/tsx?$/, 'js'));
  return entries
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry): ControllerFile[] => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesOnDisk(path);
      return CONTROLLER_FILE.test(entry.name) && !hasCompiledFile(entry.name) ? [[path, () => loadAppFile(path)]] : [];
    });
}

/** `module.exports = Controller` counts too. */
function exportsOf(module: unknown): unknown[] {
  return typeof module === 'function' ? [module] : Object.values(module ?? {});
}

function isController(value: unknown): value is Class {
  return typeof value === 'function' && declarations.read(value as Class)?.controller !== undefined;
}
