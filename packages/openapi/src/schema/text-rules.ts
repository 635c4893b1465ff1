import type { RulePlan } from '@tramline/http';
import type { Direction, JsonSchema } from './json-schema';
import { patternOf, quoted } from './pattern';
import { refuses } from './rule-verdict';

/**
 * The keywords of a rule about strings. Where no keyword matches the rule exactly, a request gets stricter keywords and
 * a response gets looser ones. So the server accepts all that the document allows, and all that it sends fits the
 * document.
 */
type TextRule = (rule: RulePlan, direction: Direction) => JsonSchema | undefined;

/** Those options of validator.js that change a keyword. */
interface Options {
  readonly no_symbols?: boolean;
  readonly strict?: boolean;
  readonly require_display_name?: boolean;
  readonly require_tld?: boolean;
  readonly require_port?: boolean;
  readonly protocols?: readonly string[];
  readonly allow_fragments?: boolean;
  readonly allow_query_components?: boolean;
  readonly max_allowed_length?: number;
  readonly urlSafe?: boolean;
  readonly padding?: boolean;
}

const LABEL = '[0-9A-Za-z](?:[0-9A-Za-z-]{0,61}[0-9A-Za-z])?';
const DOMAIN = `(?:${LABEL}\\.)+[A-Za-z]{2,63}`;
const HOST = `(?:${LABEL}\\.)*[A-Za-z]{2,63}`;
const OCTET = '(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])';
const PORT = ':(?:[1-9][0-9]{0,3}|[1-5][0-9]{4}|6[0-4][0-9]{3}|65[0-4][0-9]{2}|655[0-2][0-9]|6553[0-5])';
const DAY = '[0-9]{4}-[0-9]{2}-[0-9]{2}';
const MAX_URL_LENGTH = 2084;

const optionsOf = ({ constraints }: RulePlan): Options => constraints[0] ?? {};
const eitherFormat = (...formats: string[]): JsonSchema[] => formats.map((format) => ({ type: 'string', format }));
const inRequests =
  (keywords: (options: Options) => JsonSchema | undefined): TextRule =>
  (rule, direction) =>
    direction === 'input' ? keywords(optionsOf(rule)) : undefined;
const inEnglish =
  (pattern: string): TextRule =>
  ({ constraints }) =>
    (constraints[0] ?? 'en-US') === 'en-US' ? { pattern } : undefined;

/**
 * The pattern excludes a leap second and a lower-case t, which the format allows. The strict rule refuses years before
 * 1000.
 */
const isoDate = inRequests(({ strict }) => ({
  anyOf: eitherFormat('date-time', 'date'),
  pattern: `^${strict ? DAY.replace('[0-9]{4}', '[1-9][0-9]{3}') : DAY}(?:T[0-9]{2}:[0-9]{2}:[0-5]|$)`,
}));

/** By class-validator's name for the rule. */
export const TEXT_RULES: Readonly<Record<string, TextRule>> = {
  isLength: ({ constraints: [minLength, maxLength] }) => ({ minLength, maxLength }),
  minLength: ({ constraints: [minLength] }) => ({ minLength }),
  maxLength: ({ constraints: [maxLength] }) => ({ maxLength }),
  matches: (rule) => ({ pattern: patternOf(expressionOf(rule)) }),
  contains: ({ constraints: [seed] }) => ({ pattern: quoted(seed) }),
  notContains: ({ constraints: [seed] }) => ({ not: { type: 'string', pattern: quoted(seed) } }),
  isAlpha: inEnglish('^[A-Za-z]+$'),
  isAlphanumeric: inEnglish('^[0-9A-Za-z]+$'),
  isNumberString: numberString,
  // The rule also takes 0x or 0h in place of the first two digits.
  isMongoId: (_, direction) => ({ pattern: direction === 'input' ? '^[0-9A-Fa-f]{24}$' : '^[0-9A-FHXa-fhx]{24}$' }),
  isHexColor: () => ({ pattern: '^#?([0-9A-Fa-f]{3,4}|[0-9A-Fa-f]{6}|[0-9A-Fa-f]{8})$' }),
  isEmail: inRequests((options) => (options.require_display_name ? undefined : { format: 'email' })),
  isUrl: inRequests(url),
  isFqdn: inRequests((options) => ({ format: 'hostname', pattern: `^${hostName(options)}$` })),
  isUuid: uuid,
  isDateString: isoDate,
  isIso8601: isoDate,
  // The rule takes 30 February, which the format does not.
  isRFC3339: (_, direction) => ({
    format: direction === 'input' ? 'date-time' : undefined,
    pattern: `^${DAY}[Tt ][0-9:.]+(?:[Zz]|[+-][0-9]{2}:[0-9]{2})$`,
  }),
  isIp: ip,
  isBase64: (rule) => ({ contentEncoding: optionsOf(rule).urlSafe ? 'base64url' : 'base64', pattern: base64(rule) }),
  isJson: () => ({ contentMediaType: 'application/json' }),
};

/** The RegExp of a `@Matches`. Its modifiers count only beside a string. */
export function expressionOf({ constraints: [given, modifiers] }: RulePlan): Pick<RegExp, 'source' | 'flags'> {
  if (typeof given !== 'string') return given as RegExp;
  const flags = typeof modifiers === 'string' ? modifiers : '';
  try {
    return new RegExp(given, flags);
  } catch {
    return { source: given, flags };
  }
}

function numberString(rule: RulePlan): JsonSchema {
  if (optionsOf(rule).no_symbols) return { pattern: '^[0-9]+$' };
  // The decimal separator depends on the locale, so the rule itself is asked which ones it accepts.
  const separator = ['.', ',', '\u066B'].filter((each) => !refuses(rule, `1${each}5`)).join('');
  return { pattern: separator ? `^[+-]?([0-9]*[${separator}])?[0-9]+$` : '^[+-]?[0-9]+$' };
}

function hostName({ require_tld: needsDot = true }: Options): string {
  return needsDot ? DOMAIN : HOST;
}

function url(options: Options): JsonSchema {
  const { protocols = ['http', 'https', 'ftp'], max_allowed_length: maxLength = MAX_URL_LENGTH } = options;
  const host = `(?:${hostName(options)}|${OCTET}(?:\\.${OCTET}){3})`;
  const port = options.require_port ? PORT : `(?:${PORT})?`;
  const barred =
    (options.allow_fragments === false ? '#' : '') + (options.allow_query_components === false ? '?&' : '');
  const rest = `(?:[${['/', '?', '#'].filter((each) => !barred.includes(each)).join('')}][^\\s<>${barred}]*)?`;
  return { format: 'uri', pattern: `^(?:${protocols.map(quoted).join('|')})://${host}${port}${rest}$`, maxLength };
}

function uuid({ constraints: [version] }: RulePlan): JsonSchema {
  const versions = [version].flat().map(String);
  if (!versions.every((each) => /^[1-8]$/.test(each))) return { format: 'uuid' };
  return { format: 'uuid', pattern: `^[0-9A-Fa-f-]{14}[${versions.join('')}][0-9A-Fa-f]{3}-[89ABab]` };
}

/** The rule takes a zone after an IPv6 address, as in `fe80::1%eth0`, and the format does not. */
function ip({ constraints: [version] }: RulePlan, direction: Direction): JsonSchema | undefined {
  if (String(version) === '4') return { format: 'ipv4' };
  if (direction === 'output') return undefined;
  return version ? { format: 'ipv6' } : { anyOf: eitherFormat('ipv4', 'ipv6') };
}

function base64(rule: RulePlan): string {
  const digit = optionsOf(rule).urlSafe ? '[0-9A-Za-z_-]' : '[0-9A-Za-z+/]';
  const isPadded = refuses(rule, 'AA');
  return isPadded ? `^(?:${digit}{4})*(?:${digit}{2}==|${digit}{3}=)?$` : `^${digit}*$`;
}
