// Compares a subclass's constraint on a field with one of its parent's.
import { isLibraryRule, isTextRule, type RuleMetadata } from '../../libraries/validator-internals';
import { typeRequiredBy } from './scalar-types';

interface Range {
  readonly of: 'length' | 'value';
  readonly least?: number;
  readonly most?: number;
}

const CHOICES = ['isIn', 'isEnum', 'equals'];
const NUMBER_KINDS = ['isInt', 'isNumber'];
/** The rules for text that can be combined with any format, such as an email address. */
const NOT_A_FORMAT = /^(isString|(is|min|max|isByte)Length|matches|(notC|c)ontains|is(Lowercase|Uppercase|Ascii))$/;

export function isSameRule(a: RuleMetadata, b: RuleMetadata): boolean {
  return isAboutSame(a, b) && (a.name ? a.name === b.name : a.constraintCls === b.constraintCls);
}

/**
 * Whether the subclass's rules replace the parent's rule under other names, as `@MinLength` and `@MaxLength` replace
 * `@Length`.
 */
export function supersedes(own: readonly RuleMetadata[], parent: RuleMetadata): boolean {
  const peers = own.filter((rule) => areComparable(rule, parent));
  if (peers.some(({ name }) => CHOICES.includes(name!))) return true;
  if (NUMBER_KINDS.includes(parent.name!)) return peers.some(({ name }) => NUMBER_KINDS.includes(name!));

  const range = rangeOf(parent);
  const ranges = peers.map(rangeOf).filter((each) => each?.of === range?.of);
  const isCovered = (end: 'least' | 'most'): boolean =>
    range?.[end] === undefined || ranges.some((each) => each?.[end] !== undefined);
  return range !== undefined && isCovered('least') && isCovered('most');
}

/** Whether the parent's rule would refuse values that the subclass's rule is meant to allow. */
export function contradicts(own: RuleMetadata, parent: RuleMetadata): boolean {
  if (!areComparable(own, parent)) return false;
  if (own.name === 'isEmpty' || parent.name === 'isEmpty') return true;
  const [ownType, parentType] = [typeRequiredBy(own.name!), typeRequiredBy(parent.name!)];
  if (ownType && parentType && ownType !== parentType) return true;
  if (isFormat(own) && isFormat(parent)) return true;

  const [a, b] = [rangeOf(own), rangeOf(parent)];
  if (!a || !b || a.of !== b.of) return false;
  const isOutside = (bound?: number): boolean =>
    bound !== undefined && (bound < (b.least ?? -Infinity) || bound > (b.most ?? Infinity));
  return isOutside(a.least) || isOutside(a.most);
}

/** One may be about a list, and the other about its elements. */
function isAboutSame(a: RuleMetadata, b: RuleMetadata): boolean {
  return Boolean(a.each) === Boolean(b.each);
}

function areComparable(own: RuleMetadata, parent: RuleMetadata): boolean {
  return isAboutSame(own, parent) && !own.validateIf && isLibraryRule(own) && isLibraryRule(parent);
}

function isFormat({ name }: RuleMetadata): boolean {
  return isTextRule(name!) && !NOT_A_FORMAT.test(name!);
}

function rangeOf({ name, constraints = [] }: RuleMetadata): Range | undefined {
  const [first, second] = constraints as (number | undefined)[];
  switch (name) {
    case 'isLength':
      return { of: 'length', least: first, most: second };
    case 'minLength':
      return { of: 'length', least: first };
    case 'maxLength':
      return { of: 'length', most: first };
    case 'min':
      return { of: 'value', least: first };
    case 'max':
      return { of: 'value', most: first };
    case 'isPositive':
      return { of: 'value', least: Number.MIN_VALUE };
    case 'isNegative':
      return { of: 'value', most: -Number.MIN_VALUE };
    default:
      return undefined;
  }
}
