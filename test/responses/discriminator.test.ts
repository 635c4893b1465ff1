// No class in this file may have @Exclude, @Expose or @Transform.
import 'tramline';
import { Type } from 'class-transformer';
import { answering } from './answering';

class Cat {
  lives = 9;
}

class Home {
  @Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] } })
  pets = new Set([Object.freeze(new Cat())]);
}

test('a discriminator names the class of each instance', async () => {
  const { http } = await answering(() => new Home());
  await http.get('/').expect({ pets: [{ lives: 9, kind: 'cat' }] });
});
