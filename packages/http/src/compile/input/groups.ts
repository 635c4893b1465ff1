import { RuleType, type RuleMetadata } from '../../libraries/validator-internals';
import type { Declaration } from './declarations';

/** The groups that a parameter selects. Undefined if it has no such option. */
export type Groups = readonly string[] | undefined;

/** Whether a decorator that names these groups applies. One that names none always does. */
export function isInGroups(named: Groups, selected: Groups): boolean {
  return !named?.length || named.some((group) => selected?.includes(group));
}

/** The rules that apply. With no selection that is all of them, as in class-validator. */
export function selectRules(declarations: readonly Declaration[], selected: Groups): readonly Declaration[] {
  if (!selected) return declarations;
  const kept = declarations
    .map(({ declaringClass, rules }) => ({ declaringClass, rules: rules.filter((rule) => isSelected(rule, selected)) }))
    .filter(({ rules }) => rules.length > 0);

  // If all checks of a field belong to other groups, an @IsOptional() without groups must not let any value through.
  const opens = ({ type, groups, always }: RuleMetadata): boolean =>
    type !== RuleType.condition || always === true || Boolean(groups?.length);
  const hadChecks = declarations.some(({ rules }) => rules.some(({ type }) => type !== RuleType.condition));
  return hadChecks && !kept.some(({ rules }) => rules.some(opens)) ? [] : kept;
}

function isSelected({ groups, always }: RuleMetadata, selected: readonly string[]): boolean {
  if (always) return true;
  return groups?.length ? isInGroups(groups, selected) : always === undefined || selected.length === 0;
}

/** The groups that decide whether any of these rules applies. */
export function groupsOfRules(declarations: readonly Declaration[]): string[] {
  return declarations.flatMap(({ rules }) => rules.flatMap(({ groups = [], always }) => (always ? [] : groups)));
}
