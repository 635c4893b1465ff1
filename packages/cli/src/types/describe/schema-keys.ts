import type { Sources } from '../source/sources';
import { nameOf } from '../source/syntax';

/**
 * The fields of a type such as a Drizzle row keep no link to where they were written. So their order is taken from the
 * object that has those keys in a call such as `const users = pgTable('users', { … })`.
 */
export class SchemaKeys {
  #lists: readonly (readonly string[])[] | undefined;

  constructor(private readonly sources: Sources) {}

  /** The shortest list of keys that has all these names. */
  including(names: readonly string[]): readonly string[] {
    if (names.length < 2) return [];
    this.#lists ??= this.#find().sort((a, b) => a.length - b.length);
    return this.#lists.find((keys) => names.every((name) => keys.includes(name))) ?? [];
  }

  #find(): string[][] {
    const { ts, files } = this.sources;
    return files.all
      .filter((file) => files.exclusionOf(file) === undefined)
      .flatMap((file) => file.statements.filter((statement) => ts.isVariableStatement(statement)))
      .flatMap(({ declarationList }) => [...declarationList.declarations])
      .flatMap(({ initializer }) => (initializer && ts.isCallExpression(initializer) ? [...initializer.arguments] : []))
      .filter((argument) => ts.isObjectLiteralExpression(argument))
      .map(({ properties }) => properties.flatMap((property) => nameOf(property) ?? []));
  }
}
