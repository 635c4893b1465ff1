import { createMetadata, Discovery, Inject, Injectable, token, type Provider } from 'tramline';
import { boot } from '../support/serve';

const Job = createMetadata<string>('Job');
const Jobs = token<Report[]>('Jobs');

@Injectable()
class Report {
  @Job('daily') run() {
    return this;
  }
}

@Injectable()
class Reader {
  @Inject() report!: Report;
}

const member = { provide: Jobs, useClass: Report, multi: true };

async function instancesCalled(providers: Provider[]) {
  const { app } = await boot({ providers });
  const discovery = app.resolve(Discovery);
  return { app, called: await Promise.all(discovery.find(Job).map((use) => discovery.call(use))) };
}

test.each<[string, Provider]>([
  ['listed', Report],
  ['injected', Reader],
  ['provided by useClass', { provide: Report, useClass: Report }],
  ['provided by useValue', { provide: Report, useValue: new Report() }],
  ['provided by useFactory', { provide: Report, useFactory: () => new Report() }],
])("a list's member that is also %s is found once, under its own token", async (_, provider) => {
  const { app, called } = await instancesCalled([member, { provide: token('Other'), useClass: Report }, provider]);
  expect(called).toHaveLength(1);
  expect(called[0]).toBe(app.resolve(Report));
});

test('without a provider under its own token, the first one counts', async () => {
  const { app, called } = await instancesCalled([member, { ...member }]);
  expect(called).toHaveLength(1);
  expect(called[0]).toBe(app.resolve(Jobs)[0]);
});

test('a class that null stands in for is not found', async () => {
  expect((await instancesCalled([{ provide: Report, useValue: null }])).called).toEqual([]);
});
