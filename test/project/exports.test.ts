import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, run } from '../support/outside';

// A name that has been released stays for good. Add to these lists with care, and never take from them.
const TRAMLINE = {
  values: `
    All BadRequestError Body BodyOptions BootError Catch ConflictError Context Controller Cookie Ctx Delete
    ForbiddenError Get GoneError Head Header Headers HttpCode HttpError HttpRequest HttpResponse HttpServer Inject
    Injectable Int IntersectionType Ip MethodNotAllowedError NotAcceptableError NotFoundError OmitType Optional Options Param
    PartialType Patch PayloadTooLargeError PickType Post Priority Put Query RawBody Req RequestContext Res
    ResolveParam ResolvedParam ServiceUnavailableError Skip Timeout TooManyRequestsError UnauthorizedError Unchecked
    UnprocessableEntityError UnsupportedMediaTypeError UploadedFile UploadedFiles UseFilters UseFinalizers UseGuards
    UseInterceptors UseMiddleware Uuid ValidationError When allowIps applyDecorators bodyParser createApp
    createMetadata createParamDecorator defineApp file forward group health isReply mount oneOf redirect route scan
    serveStatic sse token view Returns
    AppLogger assertSendable Discovery Lifecycle Validator plugin
    createHost
  `,
  types: `
    App AppOptions AppTypes BootProblem ControllerEntry CookieOptions FileOptions Filter Finalizer GroupOptions Guard
    HealthCheck HealthOptions HttpErrorOptions InjectionToken Interceptor Limits Locals Logger MetadataDecorator
    MetadataKey Middleware NextFunction OnStart OnStop Outcome ParamResolver Pipe Provider Reply RequestEvent Route
    RouteMatch Scope SendFileOptions ServerEvent ShutdownOptions StaticOptions StepOptions StoredFile Token
    TrustProxy ValidationIssue ValueType ViewOptions ResultType ReturnsOptions
    CallEvent
    FilterFunction FinalizerFunction GuardFunction InterceptorFunction MarkerUse MiddlewareFunction Plugin PluginOptions
    ResolverFunction StepEvent
    Host
  `,
};

const OPENAPI = {
  values: `
    ApiDeprecated ApiHidden ApiOperation ApiProperty ApiResponse ApiSecurity ApiTags openapi
  `,
  types: `
    ApiOperationOptions ApiPropertyOptions ApiResponseOptions OpenApiOptions SecurityScheme
  `,
};

const WS = {
  values: 'LiveSocket Message OnClose OnMessage OnOpen Socket Topics WebSocketController redisBroker websockets',
  types: ' Broker SocketLimits WebSocketOptions',
};

const namesIn = (list: string) => list.match(/\w+/g)!.sort();

describe.each([
  ['tramline', 'index', TRAMLINE],
  ['tramline/openapi', 'openapi', OPENAPI],
  ['tramline/config', 'config', { values: 'config', types: ' ConfigOptions' }],
  ['tramline/schedule', 'schedule', { values: 'Cron Every schedule', types: ' CronOptions JobClaim ScheduleOptions' }],
  ['tramline/ws', 'ws', WS],
  ['tramline/nest', 'nest', { values: 'TramlineAdapter ValidationPipe', types: '' }],
  ['tramline/otel', 'otel', { values: 'otel', types: '' }],
])('%s', (entry, file, { values, types }) => {
  test('has exactly these values, for require and for named imports', async () => {
    const script = `import('${entry}').then((module) => console.log(JSON.stringify([Object.keys(require('${entry}')), Object.keys(module)])))`;
    const [required, imported] = JSON.parse(await run(checkout, process.execPath, ['-e', script]));
    expect(required.sort()).toEqual(namesIn(values));
    expect(imported).toEqual(expect.arrayContaining(required));
  });

  test('declares exactly those and these types', () => {
    const declarations = readFileSync(join(checkout, `dist/${file}.d.ts`), 'utf8');
    const lists = [...declarations.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].map(([, list]) =>
      list.replaceAll('type ', ''),
    );
    expect(lists.length).toBe(declarations.match(/^export/gm)!.length);
    expect(namesIn(lists.join())).toEqual(namesIn(values + types));
  });
});

test('the build keeps every name that users see', async () => {
  const script = `
    const tramline = require('tramline');
    const renamed = Object.entries(tramline).filter(([name, value]) => typeof value === 'function' && value.name !== name);
    const files = tramline.serveStatic('/', { root: '.', guards: [tramline.allowIps(['::1'])] });
    tramline.createApp({ controllers: [files] }).then((app) => console.log(JSON.stringify([renamed, app.routes()[0]])));`;
  expect(JSON.parse(await run(checkout, process.execPath, ['-e', script]))).toMatchObject([
    [],
    { handler: 'serveStatic', guards: ['allowIps'] },
  ]);
});
