import { Controller, Delete, Get, Post, ResolvedParam, ResolveParam } from 'tramline';
import { Access } from '../auth/access';
import { Caller } from '../auth/authenticate';
import type { User } from '../users/users';
import { FindPerson } from './find-person';
import { Profiles, type Person, type Profile } from './profiles';

interface ProfileResponse {
  profile: Profile;
}

@Controller('/profiles/:username')
@ResolveParam('username', FindPerson)
export class ProfilesController {
  constructor(private readonly profiles: Profiles) {}

  /** Shows a user's profile. */
  @Get()
  @Access('optional')
  show(@ResolvedParam('username') { profile }: Person): ProfileResponse {
    return { profile };
  }

  /** Follows a user. */
  @Post('/follow')
  async follow(@Caller() caller: User, @ResolvedParam('username') person: Person): Promise<ProfileResponse> {
    return { profile: await this.profiles.follow(caller, person) };
  }

  /** Stops following a user. */
  @Delete('/follow')
  async unfollow(@Caller() caller: User, @ResolvedParam('username') person: Person): Promise<ProfileResponse> {
    return { profile: await this.profiles.unfollow(caller, person) };
  }
}
