import { isUUID } from 'class-validator';
import { and, eq, inArray } from 'drizzle-orm';
import { createMetadata, Injectable, NotFoundError, type Context, type Guard } from 'tramline';
import { Database } from '../database/database';
import { members, projects, role, type Role } from '../database/schema';

/** The least role that a route needs. A route that names none is for owners. */
export const Needs = createMetadata<Role>('Needs');

/** Checks the user's role in the organisation that the path names, directly or through one of its projects. */
@Injectable()
export class HasRole implements Guard {
  constructor(private readonly database: Database) {}

  async canActivate({ params, locals, route }: Context): Promise<boolean> {
    const { orm } = this.database;
    const { projectId, organisationId } = params;
    if (!isUUID(projectId ?? organisationId)) throw new NotFoundError();
    const organisation = projectId
      ? orm.select({ id: projects.organisationId }).from(projects).where(eq(projects.id, projectId))
      : [organisationId!];
    const [member] = await orm
      .select()
      .from(members)
      .where(and(eq(members.userId, locals.userId!), inArray(members.organisationId, organisation)));
    // An outsider does not learn what exists.
    if (!member) throw new NotFoundError();
    return role.enumValues.indexOf(member.role) >= role.enumValues.indexOf(route.meta(Needs) ?? 'owner');
  }
}
