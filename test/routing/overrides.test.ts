import { IsInt, IsString } from 'class-validator';
import { Body, BodyOptions, Controller, Get, HttpCode, Injectable, Post, UseGuards, UseInterceptors } from 'tramline';
import { boot, bootProblems, serve } from '../support/serve';

class Animal {
  @IsString() name!: string;
}
class Cat extends Animal {
  @IsInt() lives!: number;
}
const codesOf = ({ logs }) => logs.map(({ code }) => code);

test("an override's own parameter type is the one that is checked", async () => {
  abstract class Animals {
    @Post() add(@Body() animal: Animal) {
      return animal;
    }
  }
  @Controller()
  class Cats extends Animals {
    @HttpCode(201) override add(cat: Cat) {
      return cat;
    }
  }
  const { http } = await serve({ controllers: [Cats] });
  await http.post('/').send({ name: 'Tom' }).expect(400);
  await http.post('/').send({ name: 'Tom', lives: 9 }).expect(201, { name: 'Tom', lives: 9 });
});

test('it is told if the inherited decorator names another', async () => {
  abstract class Animals {
    @Post() add(@Body(Animal) _animal: Animal) {}
  }
  @Controller()
  class Cats extends Animals {
    @HttpCode(201) override add(_cat: Cat) {}
  }
  expect(codesOf(await boot({ controllers: [Cats] }))).toEqual(['OVERRIDE_TYPE_IGNORED']);
});

describe("a class that is provided in a controller's place", () => {
  @Controller()
  class Reports {
    @Get() list() {
      return 'real';
    }
  }
  const replacedBy = (useClass) => ({ controllers: [Reports], providers: [{ provide: Reports, useClass }] });

  test('stops the boot if its guard would be skipped', async () => {
    class Guarded extends Reports {
      @UseGuards(() => false) override list() {
        return 'secret';
      }
    }
    expect(await bootProblems(replacedBy(Guarded))).toMatchObject([{ code: 'REPLACEMENT_GUARD_SKIPPED' }]);
  });

  test('is warned of for other steps, and is fine with none', async () => {
    @UseInterceptors(() => 'cached')
    class Cached extends Reports {}
    class Fake extends Reports {}
    expect(codesOf(await boot(replacedBy(Cached)))).toEqual(['NOT_SERVED']);
    expect(codesOf(await boot(replacedBy(Fake)))).toEqual([]);
  });
});

test("a guard on a service's method is warned of", async () => {
  @Injectable()
  class Payments {
    @UseGuards(() => false) refund() {}
  }
  expect(codesOf(await boot({ providers: [Payments] }))).toEqual(['NOT_SERVED']);
});

test('two @BodyOptions on one method add up', async () => {
  @Controller()
  class Animals {
    @Post() @BodyOptions({ limit: 10 }) @BodyOptions({ accept: ['form'] }) add(@Body() animal: Animal) {
      return animal;
    }
  }
  const { http } = await serve({ controllers: [Animals] });
  await http.post('/').send('name=Tom').expect(200);
  await http.post('/').send('name=Thomas+the+cat').expect(413);
});
