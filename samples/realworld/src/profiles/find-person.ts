import { Injectable, type Context, type ParamResolver } from 'tramline';
import { callerOf } from '../auth/authenticate';
import { Profiles, type Person } from './profiles';

/** Turns `:username` into a person. Resolvers run after guards, so it knows who is asking. */
@Injectable()
export class FindPerson implements ParamResolver {
  constructor(private readonly profiles: Profiles) {}

  resolve(username: string, ctx: Context): Promise<Person | undefined> {
    return this.profiles.find(username, callerOf(ctx));
  }
}
