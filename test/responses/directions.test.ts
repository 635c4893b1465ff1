import { Exclude, Expose } from 'class-transformer';
import { answering } from './answering';

class Renamed {
  @Expose({ name: 'first_name', toClassOnly: true }) firstName = 'Ada';
  @Expose({ name: 'last_name', toPlainOnly: true }) lastName = 'Lovelace';
  @Expose({ groups: ['admin'], toClassOnly: true }) role = 'member';
  @Expose({ groups: ['admin'], toPlainOnly: true }) hash = 'secret';
}
@Exclude({ toClassOnly: true })
class ClosedToInput {
  name = 'Ada';
}
@Exclude({ toPlainOnly: true })
class ClosedToOutput {
  @Expose() name = 'Ada';
  @Expose({ toClassOnly: true }) password = 'secret';
}
@Expose({ toClassOnly: true })
class OpenToInput extends ClosedToOutput {
  hash = 'secret';
}

test.each([
  [new Renamed(), { firstName: 'Ada', last_name: 'Lovelace', role: 'member' }],
  [new ClosedToInput(), { name: 'Ada' }],
  [new ClosedToOutput(), { name: 'Ada' }],
  [new OpenToInput(), { name: 'Ada' }],
])('an option for one direction holds only in that one: %p', async (result, sent) => {
  await (await answering(() => result)).http.get('/').expect(200, sent);
});
