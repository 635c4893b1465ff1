import { Type } from 'class-transformer';
import { IsArray, IsInt, ValidateNested } from 'class-validator';
import { Body, BodyOptions, Controller, Int, Post, UploadedFile } from 'tramline';
import { documented, ref } from './document';
import { encodedBody } from './generated-requests';

class Line {
  @IsInt() count!: number;
}

class Order {
  @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @IsArray({ each: true }) @Type(() => Number) grid!: number[][];
}

@Controller()
@BodyOptions({ accept: ['json', 'multipart'] })
class Orders {
  @Post('/order') order(@Body() order: Order, @UploadedFile('scan') _scan?: object) {
    return order;
  }
  @Post('/lines') lines(@Body([Line]) lines: Line[], @UploadedFile('scan') _scan?: object) {
    return lines;
  }
  @Post('/fields') fields(@Body() _line: Line) {}
  @Post('/count') count(@Body(Int) _count: number) {}
}

const TYPE = 'multipart/form-data';

async function sent(path: string, value: object) {
  const { paths, url } = await documented({ controllers: [Orders] });
  const media = paths[path].post.requestBody.content[TYPE];
  const response = await fetch(url + path, { method: 'POST', ...encodedBody(TYPE, media, value) });
  return { media, body: await response.json() };
}

test('a list of DTOs beside an upload is JSON parts, and a list of lists has brackets', async () => {
  const order = { lines: [{ count: 1 }], grid: [[1, 2], [3]] };
  const { media, body } = await sent('/order', order);
  expect(media.encoding).toEqual({
    lines: { contentType: 'application/json' },
    grid: { style: 'deepObject', explode: true },
  });
  expect(body).toEqual(order);
});

test('a body that is a list has numbered parts', async () => {
  const { media, body } = await sent('/lines', { 0: { count: 1 }, 1: { count: 2 } });
  expect(Object.values(media.schema.patternProperties)).toEqual([ref('Line')]);
  expect(body).toEqual([{ count: 1 }, { count: 2 }]);
});

test('without an upload, multipart is listed where the body has fields', async () => {
  const { paths } = await documented({ controllers: [Orders] });
  const typesAt = (path: string) => Object.keys(paths[path].post.requestBody.content);
  expect([typesAt('/fields'), typesAt('/count')]).toEqual([[TYPE, 'application/json'], ['application/json']]);
});
