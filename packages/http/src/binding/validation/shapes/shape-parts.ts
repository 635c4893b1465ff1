// What the reader and the matcher both need to know of a shape.
import type { ScalarPlan } from '../../../compile/input';
import type { Shape, ShapeOf } from '../../../types/shape';
import { isBlank } from '../../text/scalars';
import { scalarOf, type Scalar } from '../scalar-checks';

const isAnything = (): boolean => true;
const isNothing = (): boolean => false;

const KEYWORDS: Partial<Record<Shape['kind'], Scalar>> = {
  any: { fits: isAnything, expected: 'any value', rule: 'type' },
  nonNull: { fits: (value) => value !== null, expected: 'a value other than null', rule: 'isDefined' },
  nonPrimitive: {
    fits: (value) => typeof value === 'object' && value !== null,
    expected: 'an object or a list',
    rule: 'isObject',
  },
  // Text has no null, and a form leaves such a field blank.
  null: {
    fits: (value) => value === null,
    expected: 'null',
    rule: 'equals',
    parse: (text) => (isBlank(text) ? null : undefined),
  },
  undefined: { fits: isNothing, expected: 'left out', rule: 'isEmpty' },
  never: { fits: isNothing, expected: 'left out', rule: 'isEmpty' },
};

const leaves = new WeakMap<Shape, Scalar | undefined>();

/** How to check a type that has no parts. Undefined for one that has. */
export function leafOf(shape: Shape): Scalar | undefined {
  if (!leaves.has(shape)) leaves.set(shape, describeLeaf(shape));
  return leaves.get(shape);
}

function describeLeaf(shape: Shape): Scalar | undefined {
  switch (shape.kind) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'date':
      return scalarOf(shape as ScalarPlan);
    case 'bigint':
      return {
        ...scalarOf(shape as ScalarPlan),
        hint: (value) => (typeof value === 'number' ? 'send it as a string' : undefined),
      };
    case 'literal':
      return {
        ...scalarOf({ kind: 'one-of', values: [shape.value] }),
        expected: JSON.stringify(shape.value),
        rule: 'equals',
      };
    case 'template': {
      const pattern = new RegExp(shape.pattern, 'u');
      return {
        fits: (value) => typeof value === 'string' && pattern.test(value),
        expected: `a string of the form ${shape.text}`,
        rule: 'matches',
      };
    }
    default:
      return KEYWORDS[shape.kind];
  }
}

/** What a leaf makes of a value, which may still not fit. JSON has no dates or bigints, so there they are text too. */
export function convertLeaf(shape: Shape, { parse }: Scalar, value: unknown, isText: boolean): unknown {
  if (!parse || typeof value !== 'string' || !(isText || shape.kind === 'date' || shape.kind === 'bigint'))
    return value;
  const parsed = parse(value);
  return parsed === undefined ? value : parsed;
}

/** Whether text that is blank can only mean that the field was not filled in. */
export function meansAbsent(shape: Shape, value: unknown): boolean {
  if (!isBlank(value)) return false;
  if (shape.kind === 'union') return shape.members.every((member) => meansAbsent(member, value));
  const leaf = leafOf(shape);
  return !leaf?.fits(convertLeaf(shape, leaf, value, true));
}

/** The least and the most elements of a tuple. */
export function boundsOf({ elements, required, rest, tail = [] }: ShapeOf<'tuple'>): readonly [number, number] {
  return [required + tail.length, rest ? Infinity : elements.length];
}

/** The type of one element, in a list that has a length that the type allows. */
export function elementAt(shape: ShapeOf<'list' | 'set' | 'tuple'>, index: number, length: number): Shape {
  if (shape.kind !== 'tuple') return shape.element;
  const { elements, rest, tail = [] } = shape;
  return tail[index - (length - tail.length)] ?? elements[index] ?? rest!;
}

/** The types that index signatures give a key. TypeScript holds a value to all of them. */
export function indexedTypes({ indexes = [] }: ShapeOf<'object'>, key: string): Shape[] {
  return indexes
    .filter((index) => (index.key.kind === 'number' ? String(Number(key)) === key : leafOf(index.key)?.fits(key)))
    .map(({ element }) => element);
}

const names = new WeakMap<Shape, ReadonlySet<string>>();

export function fieldNamesOf(shape: ShapeOf<'object'>): ReadonlySet<string> {
  let known = names.get(shape);
  if (!known) names.set(shape, (known = new Set(shape.fields.map(({ name }) => name))));
  return known;
}
