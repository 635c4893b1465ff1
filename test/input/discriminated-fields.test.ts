import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { echo } from './echo';

class Pet {
  @v.IsString() name!: string;
}
class Cat extends Pet {}
class Dog extends Pet {
  @v.Equals('dog') kind!: string;
}
const discriminator = {
  property: 'kind',
  subTypes: [
    { name: 'cat', value: Cat },
    { name: 'dog', value: Dog },
  ],
};

test.each([{ kind: 'fish' }, {}, { kind: null }, { kind: ['cat'] }])('%j is refused with the tags', async (tag) => {
  class Home {
    @v.ValidateNested() @Type(() => Pet, { discriminator }) pet!: Pet;
    @v.ValidateNested({ each: true }) @Type(() => Pet, { discriminator }) pets!: Pet[];
  }
  const pet = { name: 'a', ...tag };
  expect((await (await echo(Home)).json({ pet, pets: [pet] })).issues).toEqual([
    'pet.kind: kind must be one of: cat, dog',
    'pets[0].kind: kind must be one of: cat, dog',
  ]);
});

test('the tag is kept if that is asked for, or if the variant requires it', async () => {
  class Home {
    @v.ValidateNested() @Type(() => Pet, { discriminator, keepDiscriminatorProperty: true }) kept!: Pet;
    @v.ValidateNested() @Type(() => Pet, { discriminator }) required!: Pet;
  }
  const { form } = await echo(Home, { validation: { unknown: 'reject' } });
  expect((await form('kept.kind=cat&kept.name=a&required.kind=dog&required.name=b')).value).toEqual({
    kept: { kind: 'cat', name: 'a' },
    required: { kind: 'dog', name: 'b' },
  });
});
