import { maxAgeSeconds } from './max-age';

test.each([
  ['2000', 2],
  ['2000 ', 2],
  ['1500 milliseconds', 1],
  ['90 secs', 90],
  ['1.5h', 5400],
  ['2 days', 172_800],
  ['1w', 604_800],
  ['0.5y', 15_768_000],
  ['3 years', 31_536_000],
])('%j is %d seconds', (text, seconds) => {
  expect(maxAgeSeconds(text)).toBe(seconds);
});

test.each(['', 'long', '-1s', '.5h', '1H', '1  h', '1msec', '1 month'])('%j is refused', (text) => {
  expect(maxAgeSeconds(text)).toBeUndefined();
});
