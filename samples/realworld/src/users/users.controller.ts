import { Body, Controller, Get, HttpCode, Post, Put } from 'tramline';
import { Access } from '../auth/access';
import { Caller } from '../auth/authenticate';
import { notSignedIn } from '../auth/not-signed-in';
import { Tokens } from '../auth/tokens';
import { invalidField } from '../errors/invalid-field';
import { Users, type User } from './users';
import type { LoginRequest, RegisterRequest, UpdateUserRequest } from './users.dto';

interface UserResponse {
  user: Omit<User, 'id'> & { token: string };
}

@Controller()
export class UsersController {
  constructor(
    private readonly users: Users,
    private readonly tokens: Tokens,
  ) {}

  /** Makes an account, and signs it in. */
  @Post('/users')
  @Access('open')
  @HttpCode(201)
  async register(@Body() { user }: RegisterRequest): Promise<UserResponse> {
    return this.#signIn(await this.users.create(user));
  }

  /** Signs in. */
  @Post('/users/login')
  @Access('open')
  async login(@Body() { user: credentials }: LoginRequest): Promise<UserResponse> {
    const user = await this.users.byCredentials(credentials);
    if (!user) throw notSignedIn('The email or the password is wrong.');
    return this.#signIn(user);
  }

  /** Shows the caller's account. */
  @Get('/user')
  current(@Caller() caller: User): UserResponse {
    return this.#signIn(caller);
  }

  /** Changes the caller's account. */
  @Put('/user')
  async update(@Caller() caller: User, @Body() { user: changes }: UpdateUserRequest): Promise<UserResponse> {
    if (Object.keys(changes).length === 0) throw invalidField('user', 'must have at least one field');
    const user = await this.users.update(caller.id, changes);
    if (!user) throw notSignedIn('The account has been deleted.');
    return this.#signIn(user);
  }

  #signIn({ id, ...user }: User): UserResponse {
    return { user: { ...user, token: this.tokens.issue(id) } };
  }
}
