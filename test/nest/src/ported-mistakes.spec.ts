import * as nest from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { FileInterceptor } from '@nestjs/platform-express';
import { Transform } from 'class-transformer';
import { IsInt, IsOptional, IsString } from 'class-validator';
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Body, BodyOptions, Controller, createMetadata, Get, Post, Query, UseGuards } from 'tramline';
import { moduleOf, serve } from './support/apps.js';
import { serveIn } from './support/each-app.js';

@nest.Injectable()
class Closed {
  canActivate() {
    return false;
  }
}

const Role = createMetadata<string>('role');

describe("Tramline's decorators on a controller that Nest serves", () => {
  test('stop the boot, each with its place', async () => {
    class Base {
      @nest.Post() add(@Body() _body: string) {}
    }
    @nest.Controller()
    @UseGuards(Closed)
    class Mixed extends Base {
      @nest.Get() @Role('admin') list() {}
      @Get('/lost') lost() {}
    }
    const error = await serve(moduleOf({ controllers: [Mixed] }), {}).catch((thrown) => thrown);
    assert.deepEqual(
      error.problems.map(({ code, where, message }) => `${code} ${where}: ${message.split(' is ')[0]}`).sort(),
      [
        'SERVED_BY_NEST Base.add: The decorator of parameter 1',
        'SERVED_BY_NEST Mixed.list: The metadata "role"',
        'SERVED_BY_NEST Mixed.lost: The verb',
        'SERVED_BY_NEST Mixed: @UseGuards(Closed)',
      ],
    );
  });

  test("are taken where Nest's own are beside them", async (t) => {
    @nest.Controller()
    class Both {
      @nest.Get()
      @nest.applyDecorators(UseGuards(Closed), nest.UseGuards(Closed), Role('a'), nest.SetMetadata('role', 'a'))
      list() {}
    }
    const { statuses } = await serveIn(t, moduleOf({ controllers: [Both] }), {});
    assert.deepEqual(await statuses('/'), [403]);
  });

  test('a ported controller that is still in its module is named as that', async () => {
    @Controller()
    class Ported {
      @Get() list() {}
    }
    for (const options of [{}, { controllers: [Ported] }])
      await assert.rejects(serve(moduleOf({ controllers: [Ported] }), options), /a NestJS module still lists it/);
  });
});

describe('a ported route is no more open than it was', () => {
  class Search {
    @IsOptional() @IsString({ each: true }) org?: string[];
    @IsOptional() @Transform(({ value }) => Number(value)) @IsInt() page?: number;
  }
  @Controller('/orgs')
  class Orgs {
    @Get('/one') one(@Query('org', [String]) org: string[] = []) {
      return org;
    }
    @Get('/all') all(@Query() search: Search) {
      return search.org ?? [];
    }
    @Post() @BodyOptions({ accept: ['form', 'json'] }) form(@Body() search: Search) {
      return search.org ?? [];
    }
  }
  const options = { controllers: [Orgs] };

  test('no spelling of a name reaches the handler past a guard that checks it', async (t) => {
    const guard: nest.CanActivate = {
      canActivate(context) {
        const { query, body } = context.switchToHttp().getRequest();
        return !JSON.stringify([query.org, body?.org]).includes('theirs');
      },
    };
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    for (const parser of ['simple', 'extended']) {
      const { send } = await serveIn(t, moduleOf({}), options, {
        configure(app) {
          app.useGlobalGuards(guard).set('query parser', parser);
          app.useBodyParser('urlencoded', { extended: parser === 'extended' });
        },
      });
      const sendAll = (text: string) =>
        Promise.all([`/orgs/one?${text}`, `/orgs/all?${text}`, { path: '/orgs', headers, body: text }].map(send));
      for (const { json } of await sendAll('org=mine&org=ours')) assert.deepEqual(json, ['mine', 'ours']);
      for (const name of ['org', 'org[]', 'org[0]', 'org.0', 'org%5B%5D']) {
        for (const { text } of await sendAll(`${name}=theirs`))
          assert.doesNotMatch(text, /theirs/, `${parser} ${name}`);
      }
    }
  });

  test('a guard finds the path and the verb as Nest records them', async (t) => {
    const seen: unknown[] = [];
    const guard: nest.CanActivate = {
      canActivate(context) {
        const read = (key: string, target: object) => Reflect.getMetadata(key, target);
        const handler = context.getHandler();
        return seen.push([read('path', context.getClass()), read('path', handler), read('method', handler)]) > 0;
      },
    };
    const { statuses } = await serveIn(t, moduleOf({}), options, { configure: (app) => app.useGlobalGuards(guard) });
    assert.deepEqual(await statuses('/orgs/one', { path: '/orgs', json: { page: '5' } }), [200, 200]);
    assert.deepEqual(seen, [
      ['/orgs', '/one', nest.RequestMethod.GET],
      ['/orgs', '/', nest.RequestMethod.POST],
    ]);
  });

  test("a pipe's options that choose rules or fields stop the boot", async () => {
    for (const [given, name] of [
      [{ groups: ['create'] }, 'groups'],
      [{ skipMissingProperties: true }, 'skipMissingProperties'],
      [{ transformOptions: { excludeExtraneousValues: true } }, 'transformOptions.excludeExtraneousValues'],
      [{ transformOptions: { strategy: 'excludeAll' } }, 'transformOptions.strategy'],
    ] as [nest.ValidationPipeOptions, string][]) {
      const pipe = new nest.ValidationPipe(given);
      @Controller()
      class Piped {
        @Post() @nest.UsePipes(pipe) add(@Body() _search: Search) {}
      }
      const configure = (app: nest.INestApplication) => app.useGlobalPipes(pipe);
      await assert.rejects(serve(moduleOf({}), options, { configure }), new RegExp(`global pipe's ${name}\\.`));
      await assert.rejects(serve(moduleOf({}), { controllers: [Piped] }), new RegExp(`its pipe's ${name}\\.`));
    }
  });

  test("a route's own forbidNonWhitelisted needs the adapter to reject unknown fields", async (t) => {
    @Controller()
    @nest.UsePipes(new nest.ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }))
    class Strict {
      @Post() add(@Body() _search: Search) {}
    }
    await assert.rejects(serve(moduleOf({}), { controllers: [Strict] }), /unknown: 'reject'/);
    const { statuses } = await serveIn(t, moduleOf({}), { controllers: [Strict], validation: { unknown: 'reject' } });
    assert.deepEqual(await statuses({ path: '/', json: { a: 1 } }), [400]);
  });

  test("Nest's interceptors for files and for groups stop the boot", async () => {
    @Controller()
    class Uploads {
      @Post() @nest.UseInterceptors(FileInterceptor('file')) add() {}
    }
    await assert.rejects(serve(moduleOf({}), { controllers: [Uploads] }), /Uploads.add[^]*@UploadedFile/);
    const serializer = new nest.ClassSerializerInterceptor(new Reflector(), { groups: ['admin'] });
    const configure = (app: nest.INestApplication) => app.useGlobalInterceptors(serializer);
    await assert.rejects(serve(moduleOf({}), options, { configure }), /would hide no field/);
  });

  test("Nest's options in Tramline's @Controller() are named as that", async () => {
    @Controller({ path: 'orgs', version: '2' } as never)
    class Versioned {
      @Get() list() {}
    }
    await assert.rejects(serve(moduleOf({}), { controllers: [Versioned] }), /Give the path alone/);
  });
});
