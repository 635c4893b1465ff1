import { Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, Max, MinLength, ValidateNested } from 'class-validator';
import {
  Body,
  BodyOptions,
  Controller,
  Cookie,
  Get,
  Headers,
  Int,
  oneOf,
  Param,
  Post,
  Query,
  RawBody,
  Unchecked,
  UploadedFile,
  UploadedFiles,
  type Pipe,
} from 'tramline';
import { ApiProperty } from 'tramline/openapi';
import { documented, json, ref } from './document';

class Range {
  @IsInt() from!: number;
}

class Search {
  @ApiProperty({ description: 'What to look for.' }) @MinLength(2) q!: string;
  @IsInt() @Max(100) limit: number = 20;
  @IsOptional() @IsString({ each: true }) tags?: string[];
  @IsOptional() @ValidateNested() @Type(() => Range) price?: Range;
}

test('named values have their types', async () => {
  class Csv implements Pipe {
    transform(value: unknown) {
      return String(value).split(',');
    }
  }

  @Controller()
  class Things {
    @Get('/:id')
    one(
      @Param('id') _id: number,
      @Query('since', { required: true }) _since: Date,
      @Query('order', oneOf(['asc', 'desc'])) _order: string,
      @Query('ids', [Int]) _ids: number[],
      @Query('fields', Csv) _fields: string[],
      @Headers('X-Dry-Run') _dry: boolean,
      @Headers('x-dry-run', { required: true }) _again: boolean,
      @Headers('Authorization') _token: string,
      @Cookie('visit') _visit: bigint,
    ) {}
  }
  const { paths } = await documented({ controllers: [Things] });
  expect(paths['/{id}'].get.parameters).toEqual([
    { in: 'path', name: 'id', required: true, schema: { type: 'number' } },
    { in: 'query', name: 'since', required: true, schema: { type: 'string', format: 'date-time' } },
    { in: 'query', name: 'order', required: false, schema: { type: 'string', enum: ['asc', 'desc'] } },
    { in: 'query', name: 'ids', required: false, schema: { type: 'array', items: { type: 'integer' } } },
    { in: 'query', name: 'fields', required: false, schema: { type: 'string' } },
    { in: 'header', name: 'X-Dry-Run', required: true, schema: { type: 'boolean' } },
    { in: 'cookie', name: 'visit', required: false, schema: { type: 'string', pattern: '^-?[0-9]+$' } },
  ]);
});

test('a DTO of the query or the path is a parameter for each field', async () => {
  @Controller()
  class Things {
    @Get('/since/:from') search(@Param() _range: Range, @Query() _search: Search) {}
    @Get('/open') open(@Query(Unchecked) _query: object, @Headers() _headers: object) {}
  }
  const { paths, schemas } = await documented({ controllers: [Things] });
  expect(paths['/since/{from}'].get.parameters).toEqual([
    { in: 'path', name: 'from', required: true, schema: { type: 'integer' } },
    {
      in: 'query',
      name: 'q',
      description: 'What to look for.',
      required: true,
      schema: { type: 'string', minLength: 2 },
    },
    { in: 'query', name: 'limit', required: false, schema: { type: 'integer', maximum: 100, default: 20 } },
    { in: 'query', name: 'tags', required: false, schema: { type: 'array', items: { type: 'string' } } },
    { in: 'query', name: 'price', required: false, style: 'deepObject', explode: true, schema: ref('Range') },
  ]);
  expect(paths['/open'].get.parameters).toEqual([
    { in: 'query', name: 'query', required: false, schema: { type: 'object', additionalProperties: true } },
  ]);
  expect(Object.keys(schemas)).toEqual(['Problem', 'Range']);
});

test('a body has the media types that its route accepts and its type can come from', async () => {
  @Controller()
  @BodyOptions({ accept: ['json', 'form', 'text'] })
  class Things {
    @Post('/dto') dto(@Body() _search: Search) {}
    @Post('/text') text(@Body(String, { required: false }) _text: string) {}
    @Post('/list') @BodyOptions({ accept: ['json'] }) list(@Body([Range]) _ranges: Range[]) {}
    @Post('/raw') raw(@RawBody() _bytes: Buffer) {}
    @Post('/none') none() {}
  }
  const { paths } = await documented({ controllers: [Things] });
  const form = { schema: ref('Search'), encoding: { price: { style: 'deepObject', explode: true } } };
  expect(paths['/dto'].post.requestBody).toEqual({
    required: true,
    content: { ...json(ref('Search')), 'application/x-www-form-urlencoded': form },
  });
  expect(paths['/text'].post.requestBody).toEqual({
    required: false,
    content: { ...json({ type: 'string' }), 'text/plain': { schema: { type: 'string' } } },
  });
  expect(paths['/list'].post.requestBody.content).toEqual(json({ type: 'array', items: ref('Range') }));
  expect(Object.keys(paths['/raw'].post.requestBody.content)).toEqual(['application/octet-stream']);
  expect(paths['/none'].post.requestBody).toBeUndefined();
});

test("uploads are the parts of a multipart body, beside the DTO's fields", async () => {
  @Controller()
  class Albums {
    @Post('/albums')
    add(
      @Body() _range: Range,
      @UploadedFile('cover', { required: true, maxSize: 1000, types: ['image/png', 'image/gif'] }) _cover: object,
      @UploadedFiles('photos') _photos: object[],
    ) {}

    @Post('/drafts') draft(@Body() _range: Range, @UploadedFile('cover') _cover: object) {}
  }
  const { paths, http } = await documented({ controllers: [Albums] });
  const file = { type: 'string', format: 'binary' };
  expect(paths['/albums'].post.requestBody.content).toEqual({
    'multipart/form-data': {
      schema: {
        type: 'object',
        properties: {
          from: { type: 'integer' },
          cover: { ...file, description: 'At most 1000 bytes.' },
          photos: { type: 'array', items: file },
        },
        required: ['from', 'cover'],
      },
      encoding: { cover: { contentType: 'image/png, image/gif' } },
    },
  });
  // Where no file is needed, JSON will do.
  expect(Object.keys(paths['/drafts'].post.requestBody.content)).toEqual(['multipart/form-data', 'application/json']);
  await http.post('/drafts').send({ from: 1 }).expect(204);
});
