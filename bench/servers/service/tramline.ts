import cors from 'cors';
import helmet from 'helmet';
import {
  Controller,
  createApp,
  Get,
  Injectable,
  Int,
  Param,
  Returns,
  UseGuards,
  type Context,
  type Guard,
} from 'tramline';
import { PORT } from '../setup';
import { Member, MEMBERS } from './members';
import { HAS_STACK, ROWS } from './rows';

@Injectable()
class HasKey implements Guard {
  canActivate({ req }: Context): boolean {
    return req.headers['x-key'] === 'secret';
  }
}

@Controller()
class Members {
  @Get('/list') async list(): Promise<Member[]> {
    return MEMBERS;
  }

  @Get('/rows') @Returns([Member]) async rows(): Promise<object[]> {
    return ROWS;
  }

  @Get('/stack/:id') @UseGuards(HasKey) async one(@Param('id', Int) id: number): Promise<object> {
    return { id };
  }
}

void createApp({ controllers: [Members], middleware: HAS_STACK ? [helmet(), cors()] : [], logger: false }).then((app) =>
  app.listen(PORT),
);
