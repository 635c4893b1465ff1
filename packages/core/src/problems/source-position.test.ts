import { callerOf, formatPosition } from './source-position';

test.each([
  ['    at /app/users.js:3:14', '/app/users.js:3:14'],
  ['    at Object.<anonymous> (/my app (old)/users.js:3:14)', '/my app (old)/users.js:3:14'],
  ['    at /my app (old)/users.js:3:14', '/my app (old)/users.js:3:14'],
  ['    at async main (file:///my%20app/users.js:3:14)', '/my app/users.js:3:14'],
  ['    at new Users (C:\\app\\users.js:3:14)', 'C:\\app\\users.js:3:14'],
  ['    at Array.map (<anonymous>)', undefined],
])('the frame "%s" is at %s', (frame, position) => {
  expect(formatPosition({ stack: `Error\n${frame}` })).toBe(position);
});

test("it finds the caller, whatever the process's limit on stacks, and leaves that limit alone", () => {
  const decorator = () => callerOf(decorator);
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  const position = decorator();
  const after = Error.stackTraceLimit;
  Error.stackTraceLimit = limit;
  expect([formatPosition(position), after]).toEqual([expect.stringMatching(/source-position\.test\.ts:18:\d+$/), 0]);
});
