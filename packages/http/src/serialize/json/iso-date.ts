// `Date.prototype.toJSON` takes most of the time of a typical list of rows. This writes the same text by arithmetic.

/** With its quotes. */
export const ISO_LENGTH = '"2000-01-01T00:00:00.000Z"'.length;

const DAY = 86_400_000;
/** Outside these years the format is another. */
const FIRST = Date.parse('0001-01-01T00:00:00Z');
const LAST = Date.parse('9999-12-31T23:59:59.999Z');
/** Counting from a 1 March puts each leap day at the end of its year. */
const MARCH_OF_YEAR_0 = Date.parse('0000-03-01T00:00:00Z');

const DAYS_IN_400_YEARS = 146_097;
const DAYS_IN_4_YEARS = 1461;
/** The months repeat their lengths from March to July, and from August to December. */
const DAYS_IN_5_MONTHS = 153;

/** The two digits of each number below 100, as one 16-bit value. */
const PAIRS = Uint16Array.from({ length: 100 }, (_, each) => 0x3030 + Math.floor(each / 10) * 0x100 + (each % 10));

/** Returns false, and writes nothing, for an invalid date and for a year that does not have four digits. */
export function writeIsoDate(view: DataView, at: number, time: number): boolean {
  if (!(time >= FIRST && time <= LAST)) return false;
  const days = Math.floor((time - MARCH_OF_YEAR_0) / DAY) | 0;
  const milliseconds = (time - MARCH_OF_YEAR_0 - days * DAY) | 0;

  // Counting in quarters of a day spreads the leap days evenly over the centuries, and over the years of one.
  const century = ((4 * days + 3) / DAYS_IN_400_YEARS) | 0;
  const quarters = ((4 * days + 3) % DAYS_IN_400_YEARS) | 3;
  const dayOfYear = (quarters % DAYS_IN_4_YEARS) >> 2;
  const monthsFromMarch = ((5 * dayOfYear + 2) / DAYS_IN_5_MONTHS) | 0;
  const day = ((((5 * dayOfYear + 2) % DAYS_IN_5_MONTHS) / 5) | 0) + 1;
  const isNextYear = monthsFromMarch >= 10;
  const year = century * 100 + ((quarters / DAYS_IN_4_YEARS) | 0) + (isNextYear ? 1 : 0);
  const seconds = (milliseconds / 1000) | 0;
  const fraction = milliseconds % 1000;

  view.setUint8(at, 0x22);
  view.setUint16(at + 1, PAIRS[(year / 100) | 0]!);
  writePair(view, at + 3, year % 100, 0x2d); // -
  writePair(view, at + 6, monthsFromMarch + (isNextYear ? -9 : 3), 0x2d); // -
  writePair(view, at + 9, day, 0x54); // T
  writePair(view, at + 12, (seconds / 3600) | 0, 0x3a); // :
  writePair(view, at + 15, ((seconds / 60) | 0) % 60, 0x3a); // :
  writePair(view, at + 18, seconds % 60, 0x2e); // .
  writePair(view, at + 21, (fraction / 10) | 0, 0x30 + (fraction % 10));
  view.setUint16(at + 24, 0x5a22); // Z"
  return true;
}

function writePair(view: DataView, at: number, pair: number, following: number): void {
  view.setUint16(at, PAIRS[pair]!);
  view.setUint8(at + 2, following);
}

const SAMPLES = ['2001-02-03T04:05:06.789Z', '1999-07-01T00:00:00.000Z'];
const { toJSON, toISOString } = Date.prototype;
/** An app may have replaced these methods before this file was loaded. */
const areOriginal = SAMPLES.every((text) => new Date(text).toJSON() === text);

/** Whether it is a date that JSON.stringify would write in the standard way. */
export function isOrdinaryDate(value: object): value is Date {
  return (value as Date).toJSON === toJSON && (value as Date).toISOString === toISOString && areOriginal;
}
