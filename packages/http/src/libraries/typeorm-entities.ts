// All that Tramline knows of TypeORM. Below ES2022 the compiler leaves no trace of a field without a value, so only
// TypeORM can list an entity's fields. It also knows the class of a relation, which `Relation<T>` and `T[]` erase.
import { lineage, type AbstractClass } from '@tramline/core';

interface Member {
  readonly target: unknown;
  readonly propertyName: string;
  readonly type?: unknown;
  /** A lazy relation is a promise, and reading it runs a query. */
  readonly isLazy?: boolean;
}

type Storage = Partial<Record<'columns' | 'relations' | 'embeddeds' | 'relationIds', readonly Member[]>>;

/** The fields that TypeORM fills, each with the function that gives its class, if it holds entities. */
export function entityFieldsOf(type: AbstractClass): Map<string, unknown> {
  const storage = (globalThis as { typeormMetadataArgsStorage?: Storage }).typeormMetadataArgsStorage;
  if (!storage) return new Map();
  const classes: unknown[] = lineage(type);
  const { columns = [], embeddeds = [], relations = [], relationIds = [] } = storage;
  const members = [columns, embeddeds, relations, relationIds].flatMap((list) =>
    list.filter(({ target, isLazy }) => !isLazy && classes.includes(target)),
  );
  return new Map(
    members.map(({ propertyName, type }) => [propertyName, typeof type === 'function' ? type : undefined]),
  );
}
