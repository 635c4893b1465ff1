/** A naive model of the ranking rules: it tries every pattern with a plain RegExp, and sorts those that match. */
export interface ModelSegment {
  /** With `$` where a parameter's name goes. */
  written: string;
  source: string;
  kind: number;
  literalLength: number;
}

const segment = (written: string, source: string, kind: number, literalLength = 0) => ({
  written,
  source,
  kind,
  literalLength,
});

export const INNER_SEGMENTS: ModelSegment[] = [
  ...['a', 'b', 'ab', '1'].map((text) => segment(`/${text}`, `/${text}`, 0)),
  segment('/a:$', '/a([^/]+)', 1, 1),
  segment('/:$.b', '/([^/]+)\\.b', 1, 2),
  segment('/a-:$', '/a-([^/]+)', 1, 2),
  segment('/:$(\\d+)', '/(\\d+)', 2),
  segment('/:$([a1]+)', '/([a1]+)', 2),
  segment('/:$', '/([^/]+)', 3),
];

export const LAST_SEGMENTS: ModelSegment[] = [segment('/*$', '/(.+)', 5), segment('/a*$', '/a(.+)', 5, 1)];

export interface ModelRoute {
  method: string;
  segments: ModelSegment[];
}

export function patternOf({ segments }: ModelRoute) {
  return segments.map(({ written }, index) => written.replace('$', `p${index}`)).join('') || '/';
}

function paramsOf({ segments }: ModelRoute, path: string) {
  const match = new RegExp(`^${segments.map(({ source }) => source).join('')}/?$`).exec(path);
  const names = segments.flatMap(({ kind }, index) => (kind > 0 ? [`p${index}`] : []));
  return match && Object.fromEntries(names.map((name, index) => [name, match[index + 1]]));
}

function compare(a: ModelRoute, b: ModelRoute) {
  const END = { kind: 4, literalLength: 0 };
  for (let index = 0; index < 5; index++) {
    const [x, y] = [a.segments[index] ?? END, b.segments[index] ?? END];
    const order = x.kind - y.kind || y.literalLength - x.literalLength;
    if (order !== 0) return order;
  }
  return Number(a.method === 'ALL') - Number(b.method === 'ALL') || (patternOf(a) < patternOf(b) ? -1 : 1);
}

export function referenceMatch(routes: ModelRoute[], method: string, path: string) {
  const [best] = routes.filter((each) => [method, 'ALL'].includes(each.method) && paramsOf(each, path)).sort(compare);
  return best && { method: best.method, path: patternOf(best), params: paramsOf(best, path) };
}
