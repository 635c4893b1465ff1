import { Body, Controller, Get, Injectable, Post, Req, UploadedFile, UseGuards, UseInterceptors } from '@nestjs/common';
import { ConfigModule, ConfigService } from '@nestjs/config';
import { JwtModule, JwtService } from '@nestjs/jwt';
import { AuthGuard, PassportModule, PassportStrategy } from '@nestjs/passport';
import { FileInterceptor, type NestExpressApplication } from '@nestjs/platform-express';
import { Interval, ScheduleModule } from '@nestjs/schedule';
import { ServeStaticModule } from '@nestjs/serve-static';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { HealthCheck, HealthCheckService, TerminusModule, TypeOrmHealthIndicator } from '@nestjs/terminus';
import { ThrottlerGuard, ThrottlerModule } from '@nestjs/throttler';
import { InjectRepository, TypeOrmModule } from '@nestjs/typeorm';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import session from 'express-session';
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { ExtractJwt, Strategy as JwtBase } from 'passport-jwt';
import { Strategy as LocalBase } from 'passport-local';
import { io } from 'socket.io-client';
import * as tramline from 'tramline';
import { Column, Entity, PrimaryGeneratedColumn, Repository } from 'typeorm';
import { asset, moduleOf, serve, type Served } from './support/apps.js';
import { compare } from './support/compare.js';

@Entity()
class Note {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') text!: string;
}

@Injectable()
class LocalStrategy extends PassportStrategy(LocalBase) {
  validate(name: string, password: string) {
    return password === 'right' && { name };
  }
}

@Injectable()
class JwtStrategy extends PassportStrategy(JwtBase) {
  constructor(config: ConfigService) {
    super({ jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken(), secretOrKey: config.getOrThrow('secret') });
  }

  validate({ name }: { name: string }) {
    return { name };
  }
}

@Injectable()
class Clock {
  readonly firstTick = new Promise<string>((resolve) => (this.tick = () => resolve('ticked')));
  declare private tick: () => void;

  @Interval(20)
  onInterval() {
    this.tick();
  }
}

@WebSocketGateway()
class Echo {
  @SubscribeMessage('echo')
  echo(@MessageBody() data: unknown) {
    return { echoed: data };
  }
}

@Controller('api')
class Api {
  constructor(
    private readonly jwt: JwtService,
    private readonly health: HealthCheckService,
    private readonly database: TypeOrmHealthIndicator,
    @InjectRepository(Note) private readonly notes: Repository<Note>,
  ) {}

  @Post('login') @UseGuards(AuthGuard('local')) login(@Req() req: any) {
    return { token: this.jwt.sign(req.user) };
  }
  @Get('me') @UseGuards(AuthGuard('jwt')) me(@Req() req: any) {
    return req.user;
  }
  @Post('notes') add(@Body('text') text: string) {
    return this.notes.save({ text });
  }
  @Get('limited') @UseGuards(ThrottlerGuard) limited() {
    return 'served';
  }
  @Get('health') @HealthCheck() check() {
    return this.health.check([() => this.database.pingCheck('db', { timeout: 60_000 })]);
  }
  @Get('visits') visits(@Req() req: any) {
    return { visits: (req.session.visits = (req.session.visits ?? 0) + 1) };
  }

  @Post('upload')
  @UseInterceptors(FileInterceptor('file', { limits: { fileSize: 10 } }))
  upload(@UploadedFile() file: any, @Body() body: object) {
    return { name: file?.originalname, text: file?.buffer.toString(), body };
  }
}

/** No controller of Nest's names this guard, whose `onModuleInit` must still run. */
@Injectable()
class PortedThrottler extends ThrottlerGuard {}

@tramline.Controller('/ported')
@UseGuards(AuthGuard('jwt'))
class PortedNotes {
  constructor(
    @InjectRepository(Note) private readonly notes: Repository<Note>,
    private readonly config: ConfigService,
  ) {}

  @tramline.Get('/notes')
  async list(@tramline.Req() req: any) {
    return { user: req.user, site: this.config.get('site'), notes: await this.notes.find() };
  }

  @tramline.Get('/limited') @UseGuards(PortedThrottler) limited() {
    return 'served';
  }
}

const root = () =>
  moduleOf({
    imports: [
      ConfigModule.forRoot({
        isGlobal: true,
        ignoreEnvFile: true,
        load: [() => ({ secret: 'for tests', site: 'Notes' })],
      }),
      JwtModule.registerAsync({
        inject: [ConfigService],
        useFactory: (config: ConfigService) => ({ secret: config.get('secret') }),
      }),
      PassportModule.register({}),
      TypeOrmModule.forRoot({ type: 'sqljs', entities: [Note], synchronize: true }),
      TypeOrmModule.forFeature([Note]),
      ThrottlerModule.forRoot([{ ttl: 3_600_000, limit: 2 }]),
      ScheduleModule.forRoot(),
      TerminusModule,
      ServeStaticModule.forRoot({ rootPath: asset('site'), exclude: ['/api/{*rest}'] }),
    ],
    controllers: [Api],
    providers: [LocalStrategy, JwtStrategy, Clock, Echo],
  });

function addSwagger(app: NestExpressApplication) {
  SwaggerModule.setup('swagger', app, () => SwaggerModule.createDocument(app, new DocumentBuilder().build()));
}

function upload(field: string, text: string) {
  const part = (disposition: string, value: string) =>
    `--x\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${value}\r\n`;
  const body = `${part('name="title"', 'A title')}${part(`name="${field}"; filename="a.txt"`, text)}--x--\r\n`;
  return { path: '/api/upload', body, headers: { 'content-type': 'multipart/form-data; boundary=x' } };
}

describe("Nest's own packages", () => {
  let served: Served;
  let headers: Record<string, string>;
  before(async () => {
    const configure = (app: NestExpressApplication) => {
      app.use('/api/visits', session({ secret: 'for tests', resave: false, saveUninitialized: false }));
      addSwagger(app);
    };
    served = await serve(root(), { controllers: [PortedNotes] }, { configure });
    const login = await served.send({ path: '/api/login', json: { username: 'ada', password: 'right' } });
    headers = { authorization: `Bearer ${login.json.token}` };
  });
  after(() => served.app.close());

  test('config, jwt and passport let in only the holder of a token', async () => {
    assert.deepEqual((await served.send({ path: '/api/me', headers })).json, { name: 'ada' });
    for (const path of ['/api/me', '/ported/notes']) {
      assert.deepEqual((await served.send(path)).json, { message: 'Unauthorized', statusCode: 401 });
    }
  });

  test('typeorm gives one repository to both kinds of controller', async () => {
    await served.send({ path: '/api/notes', json: { text: 'Hello' } });
    const { json } = await served.send({ path: '/ported/notes', headers });
    assert.deepEqual(json, { user: { name: 'ada' }, site: 'Notes', notes: [{ id: 1, text: 'Hello' }] });
  });

  test('throttler limits both kinds of controller', async () => {
    for (const path of ['/api/limited', '/ported/limited']) {
      const statuses = [];
      for (let count = 0; count < 3; count++) statuses.push((await served.send({ path, headers })).status);
      assert.deepEqual(statuses, [200, 200, 429]);
    }
  });

  test('schedule runs its jobs', async () => assert.equal(await served.app.get(Clock).firstTick, 'ticked'));

  test('terminus checks the database', async () => {
    assert.equal((await served.send('/api/health')).json.info.db.status, 'up');
  });

  test('express-session keeps a session', async () => {
    const cookie = (await served.send('/api/visits')).headers['set-cookie']![0]!.split(';')[0]!;
    assert.deepEqual((await served.send({ path: '/api/visits', headers: { cookie } })).json, { visits: 2 });
  });

  test('platform-socket.io serves a gateway, by polling and over a WebSocket', async () => {
    for (const transport of ['polling', 'websocket']) {
      const socket = io(served.url, { transports: [transport], forceNew: true });
      const answer = await socket
        .timeout(60_000)
        .emitWithAck('echo', 1)
        .finally(() => socket.close());
      assert.deepEqual(answer, { echoed: 1 });
    }
  });

  test('swagger, serve-static, FileInterceptor and the refusals of passport respond as on Express', async () => {
    const requests = [
      ...[
        '/swagger',
        '/swagger/',
        '/swagger-json',
        '/swagger-yaml',
        '/swagger/swagger-ui.css',
        '/swagger/swagger-ui-init.js',
      ],
      ...['/', '/main.js', '/a/page', '/api/none', '/%ff', { path: '/a/page', method: 'POST' }],
      ...[upload('file', 'small'), upload('file', 'far too large'), upload('other', 'small')],
      ...[{ path: '/api/login', json: { username: 'ada', password: 'wrong' } }, '/api/me'],
    ];
    const statuses = await compare(root(), { configure: addSwagger }, requests);
    assert.deepEqual(
      statuses.toSpliced(10, 1),
      [200, 200, 200, 200, 200, 200, 200, 200, 200, 404, 404, 201, 413, 400, 401, 401],
    );
  });
});
