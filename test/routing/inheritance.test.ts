import { Controller, Delete, Get, Injectable, Param, Skip, UseGuards } from 'tramline';
import { serve } from '../support/serve';

const hasKey = (ctx) => ctx.query.key === 'yes';
const isOwner = (ctx) => ctx.query.owner === 'yes';

@Injectable()
class Names {
  of(id: number) {
    return `#${id}`;
  }
}

@Injectable()
@UseGuards(hasKey)
abstract class Crud {
  constructor(protected readonly names: Names) {}
  @Get('/:id') one(@Param('id') id: number) {
    return this.names.of(id);
  }
  @Delete('/:id') @UseGuards(isOwner) remove(@Param('id') id: number) {
    return `removed ${id}`;
  }
}

test('a subclass inherits routes, steps and the constructor, and leaves its siblings alone', async () => {
  @Controller('/cats')
  class Cats extends Crud {}
  @Controller('/dogs')
  @Skip(hasKey)
  class Dogs extends Crud {
    @Get('/bark') bark() {
      return 'woof';
    }
  }
  const { http } = await serve({ controllers: [Cats, Dogs] });
  await http.get('/cats/1').expect(403);
  await http.get('/cats/1?key=yes').expect('#1');
  await http.get('/cats/bark?key=yes').expect(400);
  await http.get('/dogs/bark').expect('woof');
});

test('an overriding method keeps its guards, whether or not it names a new route', async () => {
  @Controller('/plain')
  class Plain extends Crud {
    override remove(id: number) {
      return `archived ${id + 1}`;
    }
  }
  @Controller('/moved')
  class Moved extends Crud {
    @Delete('/old/:id') override remove(@Param('id') id: number) {
      return `moved ${id}`;
    }
  }
  const { http } = await serve({ controllers: [Plain, Moved] });
  await http.delete('/plain/1?key=yes').expect(403);
  await http.delete('/plain/1?key=yes&owner=yes').expect('archived 2');
  await http.delete('/moved/old/1?key=yes').expect(403);
  await http.delete('/moved/old/1?key=yes&owner=yes').expect('moved 1');
  await http.delete('/moved/1?key=yes&owner=yes').expect(405);
});

test("a third party's decorators that wrap a method or a class erase nothing", async () => {
  const Shout: MethodDecorator = (_target, _name, descriptor: PropertyDescriptor) =>
    ({
      value(...args: unknown[]) {
        return descriptor.value.apply(this, args).toUpperCase();
      },
    }) as any;
  const Extended = (base: any): any => class extends base {};
  @Extended
  @Controller()
  class Wrapped {
    constructor(private readonly names: Names) {}
    @Shout @Get('/above/:word') @UseGuards(hasKey) above(@Param('word') word: string) {
      return word;
    }
    @Get('/below/:word') @Shout below(@Param('word') word: string) {
      return word + this.names.of(1);
    }
  }
  const { http } = await serve({ controllers: [Wrapped] });
  await http.get('/above/a').expect(403);
  await http.get('/above/a?key=yes').expect('A');
  await http.get('/below/b').expect('B#1');
});

test('a class decorator that returns a Proxy erases nothing', async () => {
  const Proxied = (type: any): any => new Proxy(type, {});
  @Controller('/proxied')
  @Proxied
  @UseGuards(isOwner)
  class Guarded extends Crud {}
  const { http } = await serve({ controllers: [Guarded] });
  await http.get('/proxied/1?key=yes').expect(403);
  await http.get('/proxied/1?key=yes&owner=yes').expect('#1');
});
