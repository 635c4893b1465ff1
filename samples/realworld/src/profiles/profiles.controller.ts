import { Controller, Delete, Get, Post, ResolvedParam, ResolveParam } from 'tramline';
import { ApiTags } from 'tramline/openapi';
import { Access } from '../auth/access';
import { Caller } from '../auth/authenticate';
import type { User } from '../users/users';
import { FindPerson } from './find-person';
import { Profiles, type Person, type Profile } from './profiles';

interface ProfileResponse {
  profile: Profile;
}

@Controller('/profiles/:username')
@ApiTags('Profiles')
@ResolveParam('username', FindPerson)
export class ProfilesController {
  constructor(private readonly profiles: Profiles) {}

  @Get()
  @Access('optional')
  show(@ResolvedParam('username') { profile }: Person): ProfileResponse {
    return { profile };
  }

  @Post('/follow')
  async follow(@Caller() caller: User, @ResolvedParam('username') person: Person): Promise<ProfileResponse> {
    return { profile: await this.profiles.follow(caller, person) };
  }

  @Delete('/follow')
  async unfollow(@Caller() caller: User, @ResolvedParam('username') person: Person): Promise<ProfileResponse> {
    return { profile: await this.profiles.unfollow(caller, person) };
  }
}
