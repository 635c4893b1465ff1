import { Controller, createMetadata, Discovery, Get, Inject, Injectable, RequestContext } from 'tramline';
import { boot, gate, serve } from '../support/serve';

const Job = createMetadata<string>('Job');

@Injectable()
class Jobs {
  constructor(private readonly discovery: Discovery) {}

  run() {
    return this.discovery.call(this.discovery.find(Job)[0]);
  }
}

test("a call from a request keeps the request's id, and resolves in its own scope at any depth", async () => {
  @Injectable({ scope: 'request' })
  class Transaction {}
  @Injectable({ scope: 'request' })
  class Worker {
    @Inject() transaction!: Transaction;
    @Inject() requests!: RequestContext;

    @Job('work') async work() {
      await Promise.resolve();
      const ctx = this.requests.current()!;
      return { id: ctx.id, isOwn: ctx.resolve(Transaction) === this.transaction };
    }
  }
  @Controller()
  class Start {
    @Inject() jobs!: Jobs;
    @Inject() requests!: RequestContext;

    @Get() async start() {
      const { id, isOwn } = (await this.jobs.run()) as any;
      return { isOwn, isSameId: id === this.requests.current()!.id };
    }
  }
  const { http } = await serve({ controllers: [Start], providers: [Worker] });
  await http.get('/').expect({ isOwn: true, isSameId: true });
});

test('close() names a call that outlasts the drain, and stops its providers before the singletons', async () => {
  const stopped: string[] = [];
  const never = gate();
  @Injectable()
  class Database {
    onStop() {
      stopped.push('Database');
    }
  }
  @Injectable({ scope: 'request' })
  class Worker {
    @Inject() database!: Database;

    @Job('work') work() {
      return never.opened;
    }

    onStop() {
      stopped.push('Worker');
    }
  }
  const { app, logs } = await boot({ providers: [Jobs, Worker], shutdown: { drainMs: 20 } });
  void app.resolve(Jobs).run();
  await app.close();
  expect(stopped).toEqual(['Worker', 'Database']);
  expect(logs.map(({ message }) => message)).toEqual([expect.stringContaining('Worker.work did not finish in time')]);
});

test('a method that expects injected parameters is not called without them', async () => {
  @Injectable()
  class Worker {
    @Job('work') work(@Inject() _jobs: Jobs) {}
  }
  const { app } = await boot({ providers: [Jobs, Worker] });
  await expect(app.resolve(Jobs).run()).rejects.toThrow('call() does not inject the parameters of Worker.work');
});
