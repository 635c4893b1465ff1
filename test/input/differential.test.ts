// To try other DTOs and values, set SEED_OFFSET to any whole number.
import { plainToInstance } from 'class-transformer';
import { validate, type ValidationError as LibraryError } from 'class-validator';
import { Body, Controller, Post, ValidationError, type Context } from 'tramline';
import { serve } from '../support/serve';
import { Dice, generateDto, generateValue, type DtoSpec, type FieldSpec } from './generated-dtos';

const DTOS = 100;
const VALUES = 30;
/** We have words of our own for a missing field, so only its path is compared. */
const MISSING = 'missing';

interface Outcome {
  issues: string[];
  instance?: unknown;
}

/** Where our stricter rules come in: a value of the wrong type, a nested one that is missing, or too long a list. */
interface Strictness {
  applies: boolean;
  /** Whether we must refuse it. Under a condition, that depends on the condition. */
  refuses: boolean;
  /** Whether we leave out some of the library's messages: those of users' rules, about a bad date, and about the contents of a wrong shape or size. */
  saysLess: boolean;
}

function judgeStrictly({ fields }: DtoSpec, plain: Record<string, any>, found: Strictness, isSure = true): Strictness {
  for (const field of fields) {
    const { item, isList, isOptional, hasCustomRule } = field;
    const value = plain[field.name];
    const isNested = typeof item !== 'string';
    const isCertain = isSure && !field.isConditional;
    const note = (stray: unknown): void => {
      found.applies = true;
      found.refuses ||= isCertain;
      found.saysLess ||= hasCustomRule || item === 'date' || (isNested && typeof stray === 'object' && stray !== null);
    };
    if (value === undefined ? isOptional || !isNested : value === null && isOptional) continue;
    if (Array.isArray(value) && value.length > field.maxSize) found.applies = found.saysLess = true;
    if (value === undefined || isList !== Array.isArray(value)) note(value);
    else {
      for (const element of isList ? value : [value]) {
        if (!isOfType(element, item)) note(element);
        else if (isNested) judgeStrictly(item, element, found, isCertain);
      }
    }
  }
  return found;
}

function isOfType(value: unknown, item: FieldSpec['item']): boolean {
  if (typeof item === 'string') return typeof value === (item === 'date' ? 'string' : item);
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function flatten(errors: LibraryError[], outer = ''): string[] {
  return errors.flatMap(({ property, target, value, constraints = {}, children = [] }) => {
    const path = Array.isArray(target) ? `${outer}[${property}]` : outer ? `${outer}.${property}` : property;
    if (value === undefined) return [`${path}: ${MISSING}`];
    // In @ValidateNested's message, the library fills in $target with the name of the class's own class.
    const messages = Object.values(constraints).map((message) => message.replace('of Function', 'of Generated'));
    return [...messages.map((message) => `${path}: ${message}`), ...flatten(children, path)];
  });
}

async function byLibraries({ type }: DtoSpec, plain: object, forbidNonWhitelisted: boolean): Promise<Outcome> {
  const instance = plainToInstance(type, plain, { exposeDefaultValues: true });
  return { instance, issues: flatten(await validate(instance, { whitelist: true, forbidNonWhitelisted })) };
}

/** The classes and own keys at every depth. `dropsUnset` is for the libraries, which keep unset fields. */
function outline(value: any, dropsUnset: boolean): unknown {
  if (Array.isArray(value)) return value.map((element) => outline(element, dropsUnset));
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const entries = Object.entries(value).filter(([, field]) => !dropsUnset || field !== undefined);
  return [value.constructor, entries.map(([key, field]) => [key, outline(field, dropsUnset)])];
}

/** Binds every value of a batch in one request: an interceptor may run the handler many times. */
async function serveBatches(specs: DtoSpec[], unknown: 'strip' | 'reject') {
  let instance: unknown;
  let outcomes: Outcome[] = [];
  const controllers = specs.map(({ type }, index) => {
    @Controller(`/${index}`)
    class Generated {
      @Post()
      take(@Body(type) body: unknown) {
        instance = body;
      }
    }
    return Generated;
  });
  const eachValue = async (ctx: Context, next: () => Promise<unknown>) => {
    for (ctx.req.body of ctx.body as object[]) {
      try {
        await next();
        outcomes.push({ instance, issues: [] });
      } catch (error) {
        if (!(error instanceof ValidationError)) throw error;
        outcomes.push({
          issues: error.errors.map(({ path, message }) => `${path.replaceAll('_wire', '')}: ${message}`),
        });
      }
    }
  };
  const { http } = await serve({ controllers, interceptors: [eachValue], validation: { unknown } });
  return async (index: number, values: object[]) => {
    outcomes = [];
    await http.post(`/${index}`).send(values).expect(204);
    return outcomes;
  };
}

/** Does what `--disallow-code-generation-from-strings` does. */
async function withoutCodeGeneration<Result>(run: () => Promise<Result>): Promise<Result> {
  const original = Function;
  const construct = jest.fn(() => {
    throw new EvalError('Code generation is switched off.');
  });
  globalThis.Function = new Proxy(original, { construct });
  const result = await run().finally(() => (globalThis.Function = original));
  expect(construct).toHaveBeenCalled();
  return result;
}

test.each([
  { seed: 1, unknown: 'strip', generatesCode: true },
  { seed: 2, unknown: 'strip', generatesCode: false },
  { seed: 3, unknown: 'reject', generatesCode: true },
] as const)("the libraries' verdict, messages and instance: %j", async ({ seed, unknown, generatesCode }) => {
  const dice = new Dice(seed + Number(process.env.SEED_OFFSET ?? 0));
  const specs = Array.from({ length: DTOS }, () => generateDto(dice));
  const start = () => serveBatches(specs, unknown);
  const byTramline = await (generatesCode ? start() : withoutCodeGeneration(start));
  const seen = { accepted: 0, refused: 0, stricter: 0 };

  for (const [index, spec] of specs.entries()) {
    const values = Array.from({ length: VALUES }, () => generateValue(dice, spec));
    for (const [at, ours] of (await byTramline(index, values)).entries()) {
      const plain = values[at]!;
      const theirs = await byLibraries(spec, plain, unknown === 'reject');
      const strictness = judgeStrictly(spec, plain, { applies: false, refuses: false, saysLess: false });
      // We refuse unknown fields under a condition too, and list at most 100 issues.
      const isExtra = (issue: string) => issue.endsWith('should not exist') && !theirs.issues.includes(issue);
      const missing = theirs.issues.filter((issue) => issue.endsWith(`: ${MISSING}`));
      const isAbout = (issue: string, absence: string) => issue.startsWith(absence.slice(0, -MISSING.length));
      const issues = [
        ...ours.issues.filter((issue) => !isExtra(issue) && !missing.some((absence) => isAbout(issue, absence))),
        ...missing.filter((absence) => ours.issues.some((issue) => isAbout(issue, absence))),
      ];
      if (ours.issues.length === 100) continue;

      if (strictness.applies) {
        seen.stricter++;
        const lost = strictness.saysLess ? [] : theirs.issues.filter((issue) => !issues.includes(issue));
        const isWronglyTaken = ours.issues.length === 0 && (strictness.refuses || theirs.issues.length > 0);
        expect({ index, plain, lost, isWronglyTaken }).toEqual({ index, plain, lost: [], isWronglyTaken: false });
        continue;
      }
      expect({ index, plain, issues: issues.sort() }).toEqual({ index, plain, issues: theirs.issues.sort() });
      seen[ours.instance ? 'accepted' : 'refused']++;
      // The libraries strip unknown fields only where a condition lets them check.
      if (ours.instance && !/"extra"|"\$ne"/.test(JSON.stringify(theirs.instance))) {
        expect(outline(ours.instance, false)).toEqual(outline(theirs.instance, true));
      }
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(250);
});
