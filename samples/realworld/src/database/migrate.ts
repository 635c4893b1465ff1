import type { Database } from './database';
import { sql } from './sql';

/** Runs the migrations that the database has not seen: all of them or, if one fails, none. */
export function migrate(database: Database, migrations: readonly string[]): Promise<void> {
  return database.transaction(async (tx) => {
    // Instances that start together queue here, and all but the first find nothing left to do.
    await tx.exec(`
      select pg_advisory_xact_lock(hashtext('realworld migrations'));
      create table if not exists migrations (
        version integer primary key,
        applied_at timestamptz not null default now()
      )`);
    const { version } = await tx.one<{ version: number }>(
      sql`select coalesce(max(version), 0) as version from migrations`,
    );
    if (version > migrations.length) {
      throw new Error(
        `The database is at version ${version}, and this release knows only ${migrations.length}. Run a newer release.`,
      );
    }
    for (const [index, script] of migrations.slice(version).entries()) {
      await tx.exec(script);
      await tx.query(sql`insert into migrations (version) values (${version + index + 1})`);
    }
  });
}
