import { IsEmail, Length } from 'class-validator';
import { eq } from 'drizzle-orm';
import { Body, ConflictError, Controller, HttpCode, Post, Res, Skip, UnauthorizedError } from 'tramline';
import type { HttpResponse } from 'tramline';
import { Database } from '../database/database';
import { users } from '../database/schema';
import { Transaction } from '../database/transaction';
import { hashPassword, isPassword } from './passwords';
import { SignedIn } from './signed-in';
import { Tokens } from './tokens';

export class Credentials {
  @IsEmail() email!: string;
  @Length(8, 200) password!: string;
}

/** The row also has the password's hash. It is never sent, because this type lacks it. */
interface Session {
  user: { id: string; email: string };
  token: string;
}

@Controller()
@Skip(SignedIn)
export class AccountsController {
  constructor(
    private readonly database: Database,
    private readonly tokens: Tokens,
  ) {}

  @Post('/users')
  @HttpCode(201)
  async signUp(@Body() { email, password }: Credentials): Promise<Session> {
    const row = { email: email.toLowerCase(), passwordHash: await hashPassword(password) };
    const [user] = await this.database.orm.insert(users).values(row).onConflictDoNothing().returning();
    if (!user) throw new ConflictError('That address has an account already.');
    return { user, token: this.tokens.issue(user.id) };
  }

  /** Gives a token, and sets it as a cookie too. */
  @Post('/sessions')
  @Skip(Transaction)
  async signIn(@Body() { email, password }: Credentials, @Res() res: HttpResponse): Promise<Session> {
    const [user] = await this.database.orm.select().from(users).where(eq(users.email, email.toLowerCase()));
    if (!(await isPassword(password, user?.passwordHash)) || !user) {
      throw new UnauthorizedError('The address or the password is wrong.');
    }
    const token = this.tokens.issue(user.id);
    res.cookie('token', token, { httpOnly: true, sameSite: 'strict', secure: res.req.secure });
    return { user, token };
  }
}
