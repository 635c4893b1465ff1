import { OmitType } from 'tramline';
import { Exclude, Expose, instanceToPlain } from 'class-transformer';
import { answering } from './answering';

@Exclude()
class User {
  @Expose() id = 1;
  name = 'n';
  hash = 'secret';
}
class Admin extends User {}
class Public extends OmitType(User, ['name']) {}
@Expose()
class Open extends User {}

class Renamed {
  @Expose({ name: 'id' }) uuid = 'abc';
  @Exclude() id = 7;
  toJSON(): object {
    return instanceToPlain(this);
  }
}
class Spreading extends Renamed {
  override toJSON() {
    return { ...this };
  }
}
@Exclude()
class Closed {
  @Expose({ name: 'id' }) uuid = 'abc';
  id = 7;
  toJSON() {
    return instanceToPlain(this);
  }
}

test.each([
  [new Admin(), { id: 1 }],
  [new Public(), { id: 1 }],
  [new (OmitType(Admin, ['name']))(), { id: 1 }],
  [new Open(), { id: 1, name: 'n', hash: 'secret' }],
  [new Renamed(), { id: 'abc' }],
  [new Spreading(), { id: 'abc' }],
  [new Closed(), { id: 'abc' }],
  [{ users: new Set([new User()]) }, { users: [{ id: 1 }] }],
])('%p is sent as %j', async (result, sent) => {
  const { http } = await answering(() => result);
  await http.get('/').expect(200, sent);
});
