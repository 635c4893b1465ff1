import { Body, BodyOptions, Controller, Post, Unchecked, UploadedFile } from 'tramline';
import { openSocket, serve, until } from '../support/serve';
import { JSON_TYPE } from './echo';
import { MULTIPART_TYPE } from './multipart';

@Controller()
class Inbox {
  @Post('/upload') upload(@UploadedFile('file', { maxSize: 1000 }) _file: object) {}
  @Post('/body') @BodyOptions({ accept: ['json', 'multipart'] }) body(@Body(Unchecked) _body: unknown) {}
}

const LARGE = 'Content-Length: 6000000';
const SMALL = 'Content-Length: 10';

test.each([
  ['/upload', MULTIPART_TYPE, LARGE, 413, '1000 bytes'],
  ['/upload', MULTIPART_TYPE, `${LARGE}\r\nContent-Encoding: gzip`, 413, '1000 bytes'],
  ['/upload', MULTIPART_TYPE, `${SMALL}\r\nContent-Encoding: rot13`, 415, 'rot13'],
  ['/upload', 'multipart/form-data', SMALL, 400, 'boundary'],
  ['/body', MULTIPART_TYPE, LARGE, 413, '1048576 bytes'],
  ['/body', JSON_TYPE, `${LARGE}\r\nContent-Encoding: br`, 413, '1048576 bytes'],
  ['/body', `${JSON_TYPE}; charset=klingon`, SMALL, 415, 'klingon'],
])('%s refuses %s with %j before the body comes', async (path, type, headers, status, detail) => {
  const { port } = await serve({ controllers: [Inbox] });
  const { received } = openSocket(
    port,
    `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Type: ${type}\r\n${headers}\r\n\r\n`,
  );
  await until(() => received().endsWith('}'));
  expect(received()).toMatch(new RegExp(`^HTTP/1.1 ${status} .*${detail}`, 's'));
});
