import pluralize from 'pluralize';
import { CommandError } from '../command-error';

const IDENTIFIER = /^\p{L}[\p{L}\p{Nd}]*([-_][\p{L}\p{Nd}]+)*$/u;
const WORD_BREAK = /[-_]|(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;

/** The spellings of a name, here of `order_items`. Templates use them by these keys. */
export type Spellings = {
  /** `order-items`, in the number that it was given in. */
  name: string;
  /** `OrderItems` */
  Name: string;
  /** `orderItems` */
  camelName: string;
  /** `order-item` */
  singular: string;
  /** `OrderItem` */
  Singular: string;
  /** `order-items` */
  plural: string;
  /** `OrderItems` */
  Plural: string;
  /** `order item` */
  label: string;
  /** `order items` */
  labels: string;
  /** `orderItemId` */
  id: string;
};

/** Splits `admin/order-item` into folders and a name. */
export function splitFolders(given: string): { folders: string[]; name: string } {
  const parts = given.split(/[/\\]/);
  if (parts.includes('..') || /^([/\\]|[a-z]:)/i.test(given)) {
    throw new CommandError(`${JSON.stringify(given)} points outside the app. Give a name, such as order-item.`);
  }
  if (!parts.every((part) => IDENTIFIER.test(part))) throw noIdentifier(given);
  return { folders: parts.slice(0, -1), name: parts.at(-1)! };
}

/** A last word equal to `suffix` is dropped, so that `AdminGuard` does not become `AdminGuardGuard`. */
export function spell(given: string, suffix = ''): Spellings {
  if (!IDENTIFIER.test(given)) throw noIdentifier(given);
  const words = given.split(WORD_BREAK).map((word) => word.toLowerCase());
  if (words.length > 1 && words.at(-1) === suffix.toLowerCase()) words.pop();
  const last = words.at(-1)!;
  const singular = words.with(-1, pluralize.singular(last) || last);
  const plural = words.with(-1, pluralize.plural(last));
  return {
    name: words.join('-'),
    Name: pascalCase(words),
    camelName: `${words[0]}${pascalCase(words.slice(1))}`,
    singular: singular.join('-'),
    Singular: pascalCase(singular),
    plural: plural.join('-'),
    Plural: pascalCase(plural),
    label: singular.join(' '),
    labels: plural.join(' '),
    id: `${singular[0]}${pascalCase(singular.slice(1))}Id`,
  };
}

function pascalCase(words: readonly string[]): string {
  return words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
}

function noIdentifier(given: string): CommandError {
  return new CommandError(
    `${JSON.stringify(given)} cannot name a class. Start with a letter, and go on with letters, digits, "-" or "_".`,
  );
}
