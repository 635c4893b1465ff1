// The words for a value that does not fit its shape.
import type { Shape } from '../../../types/shape';
import type { Inspection } from '../inspection';
import { ownValue } from '../scalar-checks';
import { leafOf } from './shape-parts';
import type { Tag } from './union-members';

/** More would make a message that nobody reads. */
const MAX_LISTED = 20;

/** The value is of none of these kinds. */
export function refuse(shapes: readonly Shape[], value: unknown, label: string, inspection: Inspection): undefined {
  const possible = shapes.length > 1 ? shapes.filter(({ kind }) => kind !== 'undefined' && kind !== 'never') : shapes;
  const leaves = possible.map(leafOf);
  const isChoice = possible.length > 1 && possible.every(({ kind }) => kind === 'literal' || kind === 'null');
  const expected = isChoice
    ? `one of: ${listed(
        possible.map((each) => (each.kind === 'literal' ? String(each.value) : 'null')),
        ', ',
      )}`
    : listed([...new Set(possible.map(expectedOf))], ' or ');
  const why = leaves.map((leaf) => leaf?.hint?.(value)).find(Boolean);
  const isStrayList = Array.isArray(value) && !possible.some(isList);
  const rule = isChoice ? 'isIn' : ruleOf(possible.filter(({ kind }) => kind !== 'null'));
  inspection.add('', `${label} must be ${expected}${isStrayList ? ', not a list' : ''}${why ? ` (${why})` : ''}`, rule);
}

export function refuseLength(
  least: number,
  most: number,
  length: number,
  label: string,
  inspection: Inspection,
): undefined {
  const count = least === most ? `${least}` : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  const noun = count === '1' || count === 'at least 1' ? 'element' : 'elements';
  inspection.add(
    '',
    `${label} must have ${count} ${noun}, not ${length}`,
    length < least ? 'arrayMinSize' : 'arrayMaxSize',
  );
}

export function refuseTag({ name, members }: Tag, object: Record<string, unknown>, inspection: Inspection): undefined {
  const choice = `must be one of: ${listed([...members.keys()].map(String), ', ')}`;
  if (ownValue(object, name) === undefined) inspection.add(name, `${name} is required, and ${choice}`, 'required');
  else inspection.add(name, `${name} ${choice}`, 'isIn');
}

/** Says by which member of a union a value was judged. */
export function nearestOf(member: Shape, candidates: readonly Shape[]): string {
  return `read as ${nameOf(member)}, the nearest of ${candidates.length} choices`;
}

function nameOf(shape: Shape): string {
  if (shape.name) return shape.name;
  if (shape.kind === 'object')
    return `{ ${listed(
      shape.fields.map(({ name }) => name),
      ', ',
    )} }`;
  if (shape.kind === 'list' || shape.kind === 'set') return `a list of ${shape.element.name ?? shape.element.kind}`;
  return shape.kind === 'tuple' ? `a list of ${shape.elements.length}` : expectedOf(shape);
}

function expectedOf(shape: Shape): string {
  return leafOf(shape)?.expected ?? (isList(shape) ? 'a list' : 'an object');
}

function ruleOf([shape, other]: readonly Shape[]): string {
  if (!shape || other) return 'type';
  return leafOf(shape)?.rule ?? (isList(shape) ? 'isArray' : 'isObject');
}

function isList({ kind }: Shape): boolean {
  return kind === 'list' || kind === 'set' || kind === 'tuple';
}

function listed(words: readonly string[], separator: string): string {
  const rest = words.length - MAX_LISTED;
  return words.slice(0, MAX_LISTED).join(separator) + (rest > 0 ? `${separator}${rest} more` : '');
}
