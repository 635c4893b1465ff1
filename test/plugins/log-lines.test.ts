import { AppLogger } from 'tramline';
import { boot } from '../support/serve';

afterEach(() => jest.restoreAllMocks());

describe('the default logger', () => {
  async function printed(level: 'debug' | 'info', fields: object, message: string) {
    const print = jest.spyOn(console, level).mockImplementation(() => {});
    (await boot({ logger: undefined })).app.resolve(AppLogger)[level](fields, message);
    return print.mock.calls[0].slice(1);
  }

  test.each(['debug', 'info'] as const)('names every field at %s', async (level) => {
    const fields = { topic: 'x', n: 2, errors: [{ path: 'p' }], big: 1n, none: null, absent: undefined };
    expect(await printed(level, fields, 'j')).toEqual([`j topic="x" n=2 errors=[ { path: 'p' } ] big=1n none=null`]);
  });

  test('no field can begin a line', async () => {
    const text = 'a\nforged\r\u2028\u001b[2K';
    const fields = { text, [text]: 1, list: [text.repeat(20)], cause: new Error(text), err: text };
    expect(await printed('info', fields, 'j')).toEqual([expect.stringMatching(/^j text=[ -~]+ err="[ -~]+"$/)]);
  });

  test("a message's later lines are indented, and its percent signs stay", async () => {
    expect(await printed('info', { n: 1 }, '%d\nforged\n  kept\r')).toEqual(['%d\n  forged\n  kept\\u000d n=1']);
  });
});

const err = new Error('boom');

test.each<[unknown[], object]>([
  [[err], { err, message: 'boom' }],
  [['failed', err], { err, message: 'failed' }],
  [['failed: %s', err], { err, message: 'failed: boom' }],
  [[{ a: 1 }, 'failed', err], { a: 1, err, message: 'failed' }],
  [[{ a: 1 }, 'n=%d', 3], { a: 1, message: 'n=3' }],
  [['hi', { a: 1 }], { message: 'hi { a: 1 }' }],
  [[{ err }, 'failed', new Error('second')], { err, message: expect.stringContaining('second') }],
  [[{ a: 1 }], { a: 1, message: '' }],
  [[undefined, 'hi'], { message: 'hi' }],
  [[404], { message: '404' }],
  [['100%% %s'], { message: '100%% %s' }],
])('AppLogger loses nothing of %p', async (line, expected) => {
  const { app, logs } = await boot({});
  app.resolve(AppLogger).error(...(line as [unknown]));
  expect(logs).toEqual([{ level: 'error', ...expected }]);
});
