import fc from 'fast-check';
import { Body, BodyOptions, Controller, Cookie, Get, Headers, Param, Post, Query, UploadedFile } from 'tramline';
import { ApiResponse } from 'tramline/openapi';
import { documented } from './document';
import { dtoOf, fields } from './generated-dtos';
import { encodedBody, fitsHeader, fitsPath, isWritable, Values, withParameters } from './generated-requests';
import { checkerOf } from './validation';

// For a longer search, set SEED and SCALE.
const settings = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: 10 * Number(process.env.SCALE ?? 1),
  endOnFailure: true,
};
const timeout = 2000 * settings.numRuns;
const REQUESTS = 6;

/** Serves a controller that has one operation. `send` gives the status of a response that fits the document. */
async function client(controller: new () => object, seed: number, unknown: 'strip' | 'reject') {
  const { app, url, document, paths } = await documented({ controllers: [controller], validation: { unknown } });
  const [[path, item]] = Object.entries<any>(paths);
  const [[method, operation]] = Object.entries<any>(item);
  const { allows, responseFaults } = checkerOf(document);
  const send = async (target: string, init: RequestInit, sent: unknown) => {
    const response = await fetch(url + target, { method, ...init });
    const text = await response.text();
    const faults = responseFaults(operation, response.status, response.headers.get('content-type'), text);
    if (faults.length > 0) throw new Error(`${JSON.stringify(sent)} got ${text}, where ${faults.join()}`);
    return { status: response.status, text, sent };
  };
  return { app, path, operation, send, values: new Values(document, allows, seed) };
}

const unknownFields = fc.constantFrom('strip' as const, 'reject' as const);
const expectTaken = (response: { status: number }) => expect(response.status === 200 || response).toBe(true);

test.each(['json', 'form', 'multipart', 'upload'] as const)(
  'the server takes each %s body that the document allows, and its responses fit the document',
  async (kind) => {
    let taken = 0;
    const property = fc.asyncProperty(fields(2), fc.nat(), unknownFields, async (described, seed, unknown) => {
      const Dto = dtoOf(described);
      @Controller()
      class Echo {
        @Post()
        @BodyOptions({ accept: [kind === 'upload' ? 'json' : kind] })
        @ApiResponse({ type: Dto })
        echo(@Body(Dto) body: object) {
          return body;
        }
      }
      if (kind === 'upload') UploadedFile('file', { required: true, types: ['image/png'] })(Echo.prototype, 'echo', 1);

      const { app, operation, send, values } = await client(Echo, seed, unknown);
      for (const [type, media] of Object.entries<any>(operation.requestBody.content)) {
        for (const value of values.of(media.schema, REQUESTS, kind === 'json' ? undefined : isWritable)) {
          expectTaken(await send('/', encodedBody(type, media, value), value));
          taken++;
        }
        // Whether it takes these or not, the response must fit.
        for (const value of [{}, { f0: 'x', f_0: [{ a: 1 }] }]) await send('/', encodedBody(type, media, value), value);
      }
      await send('/', { body: new Blob(['<a/>'], { type: 'application/xml' }) }, 'XML');
      await app.close();
    });
    await fc.assert(property, settings);
    expect(taken).toBeGreaterThan(settings.numRuns);
  },
  timeout,
);

test(
  'the server takes the parameters that the document allows, and its responses fit the document',
  async () => {
    let taken = 0;
    const flat = fields(0, ['one', 'one', 'list', 'boundedList']);
    const inputs = fc.record({ path: flat, query: fields(2), header: flat, cookie: flat });
    const property = fc.asyncProperty(inputs, fc.nat(), unknownFields, async (described, seed, unknown) => {
      const [InPath, InQuery, InHeaders, InCookies] = Object.entries(described).map(([place, each]) =>
        dtoOf(each, place),
      );
      const slots = described.path.map(({ isRenamed }, index) => `/:path${isRenamed ? '_' : ''}${index}`);
      @Controller()
      class Echo {
        @Get(slots.join(''))
        @ApiResponse({ type: InQuery })
        echo(
          @Param(InPath) _path: object,
          @Query(InQuery) query: object,
          @Headers(InHeaders) _headers: object,
          @Cookie(InCookies) _cookies: object,
        ) {
          return query;
        }
      }

      const { app, path, operation, send, values } = await client(Echo, seed, unknown);
      const fits: Record<string, typeof isWritable> = { header: fitsHeader, path: fitsPath };
      const choices = (operation.parameters as any[]).map((parameter) => ({
        parameter,
        allowed: values.of(parameter.schema, REQUESTS, fits[parameter.in] ?? isWritable),
      }));
      const isPossible = choices.every(({ parameter, allowed }) => !parameter.required || allowed.length > 0);
      for (let round = 0; isPossible && round < REQUESTS; round++) {
        const sent = choices
          .filter(({ parameter, allowed }) => parameter.required || (round > 0 && allowed.length > 0))
          .map(({ parameter, allowed }): [any, unknown] => [parameter, allowed[round % allowed.length]]);
        const { target, headers } = withParameters(path, sent);
        expectTaken(await send(target, { headers }, { target, headers }));
        taken++;
      }
      await send(path.replaceAll(/{.*?}/g, 'x'), {}, 'nothing');
      await app.close();
    });
    await fc.assert(property, settings);
    expect(taken).toBeGreaterThan(settings.numRuns);
  },
  timeout,
);
