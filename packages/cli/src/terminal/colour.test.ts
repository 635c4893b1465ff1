import { WriteStream } from 'node:tty';
import { paint } from './colour';

const stream = (isTTY: boolean, env: object) =>
  ({ isTTY, hasColors: () => WriteStream.prototype.hasColors(16, env) }) as NodeJS.WriteStream;

it.each([
  ['a terminal', stream(true, { TERM: 'xterm-256color' }), '\x1b[31mno\x1b[0m'],
  ['a terminal with NO_COLOR', stream(true, { TERM: 'xterm-256color', NO_COLOR: '1' }), 'no'],
  ['a dumb terminal', stream(true, { TERM: 'dumb' }), 'no'],
  ['a pipe', stream(false, { TERM: 'xterm-256color' }), 'no'],
])('paints for %s', (_, target, painted) => {
  expect(paint('red', 'no', target)).toBe(painted);
});
