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
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { ScanEntry } from '../contracts/entries';
import { declarations } from '../decorators/declaration';
import { routingProblems, routingWarnings } from '../errors/problems/routing-problems';
import { nestController } from './nest-leftovers';
import { stepDeclarationsOf } from './stray-decorators';

/** Leaves out declarations, source maps and tests, such as `users.controller.test.ts`. */
const CONTROLLER_FILE = /\.controller\.[cm]?[jt]sx?$/;

/** Loads the controllers below a folder, in the order of their file names. */
export async function scanControllers({ directory, position }: ScanEntry, report: ProblemReport): Promise<Class[]> {
  const place = { where: 'scan()', position };
  const folder = String(directory).startsWith('file:') ? fileURLToPath(String(directory)) : resolve(String(directory));
  const nothing = (reason: string): Class[] => (
    report.add(routingProblems.SCAN_FOUND_NOTHING(folder, reason), place),
    []
  );
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return nothing('there is no such folder');
  const files = controllerFiles(folder);
  if (files.length === 0) return nothing('no file below it is named *.controller.*');

  const exported = new Set<unknown>();
  let allLoaded = true;
  for (const file of files) {
    try {
      for (const value of exportsOf(await load(file))) exported.add(value);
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

function controllerFiles(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(
    ({ name }) => name !== 'node_modules' && !name.startsWith('.'),
  );
  const names = new Set(entries.map(({ name }) => name));
  const hasCompiledFile = (name: string): boolean => /tsx?$/.test(name) && names.has(name.replace(/tsx?$/, 'js'));
  return entries
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return controllerFiles(path);
      return CONTROLLER_FILE.test(entry.name) && !hasCompiledFile(entry.name) ? [path] : [];
    });
}

/** A file is loaded the way that the rest of the app loads it, or its services would exist twice. */
async function load(file: string): Promise<unknown> {
  if (!isEsModule(file)) return require(file);
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    if (await canImport()) throw error;
    return require(file);
  }
}

/** False under Jest without --experimental-vm-modules, which compiles every file to CommonJS. */
async function canImport(): Promise<boolean> {
  try {
    await import('node:path');
    return true;
  } catch {
    return false;
  }
}

function isEsModule(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m.s$/.test(file);
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
  }
  return false;
}

/** `module.exports = Controller` counts too. */
function exportsOf(module: unknown): unknown[] {
  return typeof module === 'function' ? [module] : Object.values(module ?? {});
}

function isController(value: unknown): value is Class {
  return typeof value === 'function' && declarations.read(value as Class)?.controller !== undefined;
}
