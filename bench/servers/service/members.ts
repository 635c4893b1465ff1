import 'reflect-metadata';
import { Exclude, Type } from 'class-transformer';
import { ROWS } from './rows';

export class Team {
  id!: number;
  name!: string;
}

export class Member {
  id!: number;
  name!: string;
  email!: string;
  role!: string;
  active!: boolean;
  createdAt!: Date;
  @Type(() => Team) team!: Team;
  @Exclude() passwordHash!: string;
}

export const MEMBERS = ROWS.map((row) =>
  Object.assign(new Member(), row, { team: Object.assign(new Team(), row.team) }),
);
