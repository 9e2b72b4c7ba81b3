// Spring's grammar. croner's is wider in some places and narrower in others, and `check` must do without it.
import { InvalidTaskError } from '../errors.js';
import { type DayTest, everHolds, isWeekdayNearest } from './calendar.js';

export interface CronFields {
  /** Plain lists, which all crons read alike. It matches every firing, and maybe other days too. */
  readonly pattern: string;
  readonly matchesDay: DayTest;
  readonly neverFires: boolean;
}

interface Field {
  readonly title: string;
  readonly min: number;
  readonly max: number;
  /** For the values from 1 up. */
  readonly names?: readonly string[];
  readonly choices?: string;
}

const SECONDS: Field = { title: 'second', min: 0, max: 59 };
const MINUTES: Field = { title: 'minute', min: 0, max: 59 };
const HOURS: Field = { title: 'hour', min: 0, max: 23 };
const DATES: Field = { title: 'day of the month', min: 1, max: 31, choices: ', or L, L-3, LW or 15W' };
const MONTHS: Field = {
  title: 'month',
  min: 1,
  max: 12,
  names: 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' '),
  choices: ' or JAN to DEC',
};
const WEEKDAYS: Field = {
  title: 'day of the week',
  min: 0,
  max: 7,
  names: 'MON TUE WED THU FRI SAT SUN'.split(' '),
  choices: ' or MON to SUN, or FRIL for the last Friday, or FRI#1 to FRI#5',
};

const MACROS = new Map([
  ['@yearly', '0 0 0 1 1 *'],
  ['@annually', '0 0 0 1 1 *'],
  ['@monthly', '0 0 0 1 * *'],
  ['@weekly', '0 0 0 * * 0'],
  ['@daily', '0 0 0 * * *'],
  ['@midnight', '0 0 0 * * *'],
  ['@hourly', '0 0 * * * *'],
]);
const RANGE = /^(?:\*|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/;

type Six = [string, string, string, string, string, string];

export function parseCron(expression: string): CronFields {
  try {
    return read(fieldsOf(expression.trim()));
  } catch (error) {
    if (!(error instanceof InvalidTaskError)) throw error;
    throw new InvalidTaskError(`the cron expression '${expression}' ${error.fault}`, error.remedy, 'cron');
  }
}

function fieldsOf(text: string): Six {
  const fields = (MACROS.get(text.toLowerCase()) ?? text).match(/\S+/g) ?? [];
  if (fields.length === 6) return fields as Six;
  if (text.startsWith('@'))
    throw new InvalidTaskError('is no known macro', `Use one of ${[...MACROS.keys()].join(', ')}.`);
  throw new InvalidTaskError(
    `has ${fields.length} field${fields.length === 1 ? '' : 's'}, not 6`,
    fields.length === 5
      ? `Put the seconds first: '0 ${text}'.`
      : 'Give the second, minute, hour, day of the month, month and day of the week.',
  );
}

function read([second, minute, hour, date, month, weekday]: Six): CronFields {
  const times = [valuesOf(second, SECONDS), valuesOf(minute, MINUTES), valuesOf(hour, HOURS)];
  const dates = itemsOf(date).map(dateTest);
  const months = valuesOf(month, MONTHS);
  const weekdays = itemsOf(weekday).map(weekdayTest);
  const matchesDay: DayTest = (day) => dates.some((test) => test(day)) && weekdays.some((test) => test(day));
  const plainDates = /[?LW]/i.test(date) ? '*' : valuesOf(date, DATES);
  return {
    pattern: [...times, plainDates, months, '*'].join(' '),
    matchesDay,
    neverFires: !everHolds(matchesDay, months),
  };
}

function itemsOf(days: string): string[] {
  return days === '?' ? ['*'] : days.split(',');
}

function dateTest(item: string): DayTest {
  if (/^LW$/i.test(item)) return (day) => isWeekdayNearest(day.daysInMonth, day);
  const last = /^L(?:-(0?[1-9]|[12]\d|30))?$/i.exec(item);
  if (last) return ({ date, daysInMonth }) => date === daysInMonth - Number(last[1] ?? 0);
  if (/^\d+W$/i.test(item)) {
    const goal = valueOf(item.slice(0, -1), DATES);
    return (day) => isWeekdayNearest(goal, day);
  }
  if (/^L/i.test(item)) throw unreadable(item, DATES);
  const dates = rangeOf(item, DATES);
  return ({ date }) => dates.includes(date);
}

function weekdayTest(item: string): DayTest {
  const [, name, nth] = /^(\d+|[A-Z]{3})(?:L|#([1-5]))$/i.exec(item) ?? [];
  const weekdays = (name ? [valueOf(name, WEEKDAYS)] : rangeOf(item, WEEKDAYS)).map((value) => value % 7);
  return ({ date, weekday, daysInMonth }) => {
    if (!weekdays.includes(weekday)) return false;
    return nth ? Math.ceil(date / 7) === Number(nth) : !name || date + 7 > daysInMonth;
  };
}

function valuesOf(text: string, field: Field): number[] {
  return [...new Set(text.split(',').flatMap((item) => rangeOf(item, field)))];
}

function rangeOf(item: string, field: Field): number[] {
  const [matched, from, to, step] = RANGE.exec(item) ?? [];
  if (!matched) throw unreadable(item, field);
  // The week of `*` starts on Monday, and Sunday is its first day only at the start of a range.
  let first = field === WEEKDAYS ? 1 : field.min;
  if (from) first = valueOf(from, field);
  if (to && field === WEEKDAYS) first %= 7;
  let last = from && !step ? first : field.max;
  if (to) last = valueOf(to, field);

  const stride = Number(step ?? 1);
  if (stride === 0) throw new InvalidTaskError(`has a step of 0 in '${item}'`, 'Give a step from 1 up.');
  if (first > last) {
    const remedy = `Write two ranges, such as ${from}-${field.max},${field.min}-${to}.`;
    throw new InvalidTaskError(`has the range '${item}', which runs backwards`, remedy);
  }
  const values = [];
  for (let value = first; value <= last; value += stride) values.push(value);
  return values;
}

function valueOf(text: string, field: Field): number {
  const value = /^\d+$/.test(text)
    ? Number(text)
    : (field.names ?? []).indexOf(text.toUpperCase()) + 1 || NaN;
  if (value >= field.min && value <= field.max) return value;
  throw unreadable(text, field);
}

function unreadable(text: string, { title, min, max, choices = '' }: Field): InvalidTaskError {
  return new InvalidTaskError(`has '${text}' as its ${title}`, `Use ${min} to ${max}${choices}.`);
}
