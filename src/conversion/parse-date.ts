import { mismatch } from './describe-target.js';

const ISO_DATE =
  /^(?<day>\d{4}-\d\d-\d\d)(?:[T ](?<minute>\d\d:\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?(?<zone>Z|[+-]\d\d(?::?\d\d)?)?)?$/;

/** An ISO 8601 day, which starts at midnight UTC, or a day and a time with an offset. */
export function parseDate(text: string): Date {
  const parts = ISO_DATE.exec(text.trim().toUpperCase())?.groups;
  if (!parts) throw mismatch('date');
  const { day, minute, second = '00', fraction = '', zone } = parts;
  if (minute !== undefined && zone === undefined)
    throw mismatch(
      'date',
      'Add Z or an offset such as +01:00, so that every machine reads the same instant.',
    );
  if (/[1-9]/.test(fraction.slice(3)))
    throw mismatch('date', 'A Date holds milliseconds. Write at most three digits after the seconds.');

  const clock = `${day}T${minute ?? '00:00'}:${second}.${fraction.slice(0, 3).padEnd(3, '0')}`;
  const date = new Date(clock + offsetOf(zone));
  // Date would take 30 February for a day in March.
  if (Number.isNaN(date.getTime()) || new Date(`${clock}Z`).toISOString() !== `${clock}Z`)
    throw mismatch('date', 'There is no such day or time. The order is year, month, day.');
  return date;
}

function offsetOf(zone: string = 'Z'): string {
  return zone === 'Z' ? zone : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
}
