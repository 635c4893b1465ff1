import 'reflect-metadata';
import { Exclude, plainToInstance, Type } from 'class-transformer';
import helmet from 'helmet';
import { Authorized, Get, JsonController, Param, useExpressServer, type Action } from 'routing-controllers';

const { path, rows = [] } = JSON.parse(process.env.WORKLOAD!) as { path: string; rows?: { createdAt: string }[] };
const hasStack = path.startsWith('/stack');

// The same classes as the other servers', written again because they must use this folder's class-transformer.
class Team {
  id!: number;
  name!: string;
}

class Member {
  @Type(() => Team) team!: Team;
  @Exclude({ toPlainOnly: true }) passwordHash!: string;
}

const ROWS = rows.map((row) => ({ ...row, createdAt: new Date(row.createdAt) }));
const MEMBERS = plainToInstance(Member, ROWS);

@JsonController()
class Members {
  @Get('/list') async list(): Promise<Member[]> {
    return MEMBERS;
  }

  // It applies a class's rules only to instances.
  @Get('/rows') async rows(): Promise<Member[]> {
    return ROWS.map((row) => Object.assign(new Member(), row));
  }

  @Get('/stack/:id') @Authorized() async one(@Param('id') id: number): Promise<object> {
    return { id };
  }
}

const app = require('express')();
if (hasStack) app.use(helmet());
useExpressServer(app, {
  controllers: [Members],
  cors: hasStack,
  authorizationChecker: ({ request }: Action) => request.headers['x-key'] === 'secret',
})
  // It answers an error and then passes it on, for Express to log.
  .use((_error: unknown, _req: unknown, _res: unknown, _next: unknown) => {})
  .listen(Number(process.env.PORT), '127.0.0.1');
