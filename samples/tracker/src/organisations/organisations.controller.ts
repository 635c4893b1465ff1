import { Allow, IsEmail } from 'class-validator';
import { eq, getTableColumns } from 'drizzle-orm';
import { Body, ConflictError, Controller, Get, HttpCode, NotFoundError, Param, Post, UseGuards } from 'tramline';
import { HasRole, Needs } from '../auth/roles';
import { UserId } from '../auth/signed-in';
import { Database } from '../database/database';
import { members, organisations, projects, users, type Project, type Role } from '../database/schema';
import { IsText } from '../is-text';

export class Named {
  @IsText(100) name!: string;
}

export class NewMember {
  @IsEmail() email!: string;
  @Allow() role!: Role;
}

@Controller()
export class OrganisationsController {
  constructor(private readonly database: Database) {}

  /** Makes an organisation, with the user as its owner. */
  @Post('/organisations')
  @HttpCode(201)
  async create(@Body() { name }: Named, @UserId() userId: string) {
    const [organisation] = await this.database.orm.insert(organisations).values({ name }).returning();
    await this.database.orm.insert(members).values({ userId, organisationId: organisation!.id, role: 'owner' });
    return organisation!;
  }

  @Post('/organisations/:organisationId/members')
  @UseGuards(HasRole)
  @Needs('owner')
  async addMember(@Param('organisationId') organisationId: string, @Body() { email, role }: NewMember): Promise<void> {
    const { orm } = this.database;
    const [user] = await orm.select().from(users).where(eq(users.email, email.toLowerCase()));
    if (!user) throw new NotFoundError('That address has no account.');
    const member = { userId: user.id, organisationId, role };
    const added = await orm.insert(members).values(member).onConflictDoNothing().returning();
    if (added.length === 0) throw new ConflictError('That user is a member already.');
  }

  @Post('/organisations/:organisationId/projects')
  @HttpCode(201)
  @UseGuards(HasRole)
  @Needs('owner')
  async addProject(@Param('organisationId') organisationId: string, @Body() { name }: Named): Promise<Project> {
    const [project] = await this.database.orm.insert(projects).values({ organisationId, name }).returning();
    return project!;
  }

  /** The projects of all the user's organisations. */
  @Get('/projects')
  async projects(@UserId() userId: string) {
    return this.database.orm
      .select({ ...getTableColumns(projects), organisation: organisations.name, role: members.role })
      .from(members)
      .innerJoin(organisations, eq(organisations.id, members.organisationId))
      .innerJoin(projects, eq(projects.organisationId, members.organisationId))
      .where(eq(members.userId, userId))
      .orderBy(organisations.name, projects.name);
  }
}
