import { IsInt } from 'class-validator';
import multer from 'multer';
import {
  Body,
  BodyOptions,
  Controller,
  Post,
  RawBody,
  Req,
  UploadedFile,
  UseGuards,
  UseMiddleware,
  bodyParser,
  forward,
  route,
  type AppOptions,
  type HttpRequest,
  type HttpResponse,
  type NextFunction,
  type StoredFile,
} from 'tramline';
import { serve } from '../support/serve';
import { post } from './echo';
import { MULTIPART_TYPE, fieldPart, filePart, multipart, watchTemporaryFiles } from './multipart';

const temporaryFiles = watchTemporaryFiles();

class Caption {
  @IsInt() year!: number;
}

@Controller()
@BodyOptions({ accept: ['multipart'] })
class Accepting {
  @Post('/fields') fields(@Body() caption: Caption) {
    return caption;
  }

  @Post('/req') req(@Req() req: HttpRequest) {
    return req.body;
  }

  @Post('/multer') @UseMiddleware(multer().any()) multer(@Body() caption: Caption) {
    return caption;
  }

  @Post('/signed') signed(@Body() caption: Caption, @RawBody() bytes: Buffer) {
    return { ...caption, size: bytes.length };
  }

  @Post('/guarded') @UseGuards(() => false) guarded(@Body() _caption: Caption) {}

  @Post('/to-plain') toPlain(@Body() _caption: Caption) {
    return forward('/plain');
  }

  @Post('/to-upload') toUpload(@Body() _caption: Caption) {
    return forward('/upload');
  }
}

@Controller()
class Others {
  @Post('/plain') plain(@Body() caption: Caption) {
    return caption;
  }

  @Post('/upload') upload(@Body() caption: Caption, @UploadedFile('cover') cover?: StoredFile) {
    return { ...caption, size: cover?.size };
  }

  @Post('/unread-to-fields') unreadToFields() {
    return forward('/fields');
  }

  @Post('/unread-to-upload') unreadToUpload() {
    return forward('/upload');
  }

  @Post('/upload-to-fields') uploadToFields(@UploadedFile('cover') _cover?: StoredFile) {
    return forward('/fields');
  }
}

async function serveCaptions(options?: AppOptions) {
  const echo = route('POST', '/echo', ({ body }) => ({ body }));
  const { url } = await serve({ controllers: [Accepting, Others, echo], ...options });
  return async (path: string, ...parts: Buffer[]) => (await post(url + path, MULTIPART_TYPE, multipart(...parts))).json;
}

const year = fieldPart('year', '1999');
const cover = filePart('cover', 'a.png', 'abc');
const caption = { year: 1999 };
const FILE_REFUSED = { status: 400, errors: [{ path: 'cover', message: expect.stringContaining('no files') }] };

test('a route that accepts multipart takes its fields, as those of a form', async () => {
  const send = await serveCaptions();
  expect(await send('/fields', year, filePart('untouched', '', ''))).toEqual(caption);
  expect(await send('/req', year)).toEqual({ year: '1999' });
  expect(await send('/signed', year)).toEqual({ ...caption, size: multipart(year).length });
  expect((await send('/fields', fieldPart('year', 'x'))).errors).toMatchObject([{ path: 'year' }]);
});

test('a file is refused and never stored, after the guards', async () => {
  const send = await serveCaptions();
  expect(await send('/fields', year, cover)).toMatchObject(FILE_REFUSED);
  expect(temporaryFiles()).toEqual([]);
  expect((await send('/guarded', cover)).status).toBe(403);
});

test('any other route names the option', async () => {
  const send = await serveCaptions();
  expect(await send('/plain', year)).toMatchObject({ status: 415, detail: expect.stringContaining("add 'multipart'") });
});

test("the app's option covers every route, but leaves the stream to a method without @Body", async () => {
  const send = await serveCaptions({ body: { accept: ['json', 'multipart'] } });
  expect(await send('/plain', year)).toEqual(caption);
  expect(await send('/echo', year)).toEqual({ body: { year: '1999' } });
  expect(await send('/unread-to-upload', year, cover)).toEqual({ ...caption, size: 3 });
});

test('bodyParser() reads the fields for app middleware, and leaves uploads until after the guards', async () => {
  const seen: unknown[] = [];
  const watch = (req: HttpRequest, _res: HttpResponse, next: NextFunction) => {
    seen.push(req.body);
    next();
  };
  const send = await serveCaptions({ middleware: [bodyParser(), bodyParser(), watch] });
  expect(await send('/fields', year)).toEqual(caption);
  expect(await send('/upload', year, cover)).toEqual({ ...caption, size: 3 });
  expect(await send('/fields', cover)).toMatchObject(FILE_REFUSED);
  expect(seen).toEqual([{ year: '1999' }, undefined]);
});

test("multer may read it first, as the app's middleware or the route's", async () => {
  expect(await (await serveCaptions())('/multer', year, cover)).toEqual(caption);
  const send = await serveCaptions({ middleware: [multer().none(), bodyParser()] });
  expect(await send('/fields', year)).toEqual(caption);
  expect((await send('/plain', year)).status).toBe(415);
});

test('after a forward, the new route decides', async () => {
  const send = await serveCaptions();
  for (const path of ['/unread-to-fields', '/upload-to-fields', '/to-upload']) {
    expect(await send(path, year)).toEqual(caption);
  }
  expect(await send('/upload-to-fields', year, cover)).toMatchObject(FILE_REFUSED);
  expect((await send('/to-plain', year)).status).toBe(415);
});
