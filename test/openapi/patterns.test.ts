import { Matches } from 'class-validator';
import fc from 'fast-check';
import { Body, Controller, Post, route } from 'tramline';
import { z } from 'zod';
import { documented } from './document';
import { checkerOf } from './validation';

const seed = Number(process.env.SEED ?? 1);
const scale = Number(process.env.SCALE ?? 1);

async function patternsOf(expressions: readonly RegExp[]): Promise<(string | undefined)[]> {
  class Texts {}
  expressions.forEach((expression, index) => Matches(expression)(Texts.prototype, `f${index}`));
  @Controller()
  class Taker {
    @Post() take(@Body(Texts) _texts: object) {}
  }
  const { schemas } = await documented({ controllers: [Taker] });
  return expressions.map((_, index) => schemas.Texts.properties[`f${index}`].pattern);
}

test.each([
  [String.raw`^\d{3}\-\d{4}$`, '', String.raw`^\d{3}-\d{4}$`],
  [String.raw`^[a-z\-\_]+\@\#$`, 'g', String.raw`^[a-z\-_]+@#$`],
  [String.raw`^[\w-.]+$`, '', String.raw`^[\w\-.]+$`],
  [String.raw`^{a}]$`, '', String.raw`^\{a\}\]$`],
  [String.raw`\p{L}`, '', String.raw`p\{L\}`],
  [String.raw`^\p{L}.{2}$`, 'u', String.raw`^\p{L}.{2}$`],
  [String.raw`^a.*$`, 's', String.raw`^a[\s\S]*$`],
  [String.raw`^[^\s@]+@\S+$`, '', String.raw`^[^\s@]+@\S+$`],
  [String.raw`^(?=.*\d)(?=.*\W).*$`, '', String.raw`^(?=.*\d)(?=.*\W).*$`],
  [String.raw`^.{1,3}$`, '', undefined],
  [String.raw`^a$`, 'm', undefined],
  [String.raw`a`, 'y', undefined],
  [String.raw`\12`, '', undefined],
])('/%s/%s has the pattern %s', async (source, flags, expected) => {
  expect(await patternsOf([new RegExp(source, flags)])).toEqual([expected]);
});

test('any RegExp gives a pattern that takes the same strings under the u flag, or none', async () => {
  const atoms =
    String.raw`a b - _ . . \- \_ \. \d \w \W \S \s \/ { } ] \p \u \x41 \c \k 😀 é [^a] [a-] [\w-.] [\--a] [a\-b]
    [\d-\w-a] [^\-\@] [\B] [\b] [😀] [\u0080-\uffff] [^] [] \ud83d \0`.split(/\s+/);
  const quantifier = fc.constantFrom('', '', '', '*', '+', '?', '{2}', '{1,2}', '{2,}', '+?', '{,2}');
  const { sequence } = fc.letrec<{ sequence: string; term: string }>((tie) => ({
    sequence: fc.array(tie('term'), { minLength: 1, maxLength: 3 }).map((terms) => terms.join('')),
    term: fc.oneof(
      { maxDepth: 2 },
      { weight: 6, arbitrary: fc.tuple(fc.constantFrom(...atoms), quantifier).map((parts) => parts.join('')) },
      fc.constantFrom('|', '\\b', '\\B', '\\1', '^', '$'),
      fc
        .tuple(fc.constantFrom('(', '(?:', '(?=', '(?!', '(?<=', '(?<!'), tie('sequence'), quantifier)
        .map(([opening, inside, count]) => `${opening}${inside})${count}`),
    ),
  }));
  const written = fc.tuple(
    fc.constantFrom('', '^'),
    sequence,
    fc.constantFrom('', '$'),
    fc.constantFrom('', '', 's', 'u'),
  );
  const expressions = fc.sample(written, { seed, numRuns: 600 * scale }).flatMap(([start, middle, end, flags]) => {
    try {
      return [new RegExp(start + middle + end, flags)];
    } catch {
      return [];
    }
  });
  const letters = [...'ab-_.A1 \n{]pé😀', ''];
  const texts = letters.flatMap((a) => letters.flatMap((b) => ['', 'a', '-', '😀'].map((c) => a + b + c)));

  const patterns = await patternsOf(expressions);
  const differences = expressions.flatMap((expression, index) => {
    if (patterns[index] === undefined) return [];
    const pattern = new RegExp(patterns[index], 'u');
    const text = texts.find((each) => pattern.test(each) !== expression.test(each));
    return text === undefined ? [] : [`${expression} and ${pattern} on ${JSON.stringify(text)}`];
  });
  expect(differences).toEqual([]);
  expect(patterns.filter(Boolean).length).toBeGreaterThan(expressions.length / 2);
});

test("a path's constraint and a schema's RegExp compile too", async () => {
  @Controller()
  class Taker {
    @Post() take(@Body(z.string().regex(new RegExp('^a\\-b$'))) _text: string) {}
  }
  const { document, paths } = await documented({ controllers: [Taker, route('GET', '/:day(\\d+\\-\\d+)', () => 1)] });
  const { allows } = checkerOf(document);
  const body = paths['/'].post.requestBody.content['application/json'].schema;
  const [{ schema: day }] = paths['/{day}'].get.parameters;
  expect([allows(body, 'a-b'), allows(body, 'ab'), allows(day, '1-2'), allows(day, '12')]).toEqual([
    true,
    false,
    true,
    false,
  ]);
});
