import { didYouMean } from '../../../diagnostics/suggest.js';
import { InvalidTaskError } from '../errors.js';
import { SECOND } from './calendar.js';

/** How many milliseconds the clocks of a zone are ahead of UTC at an instant. */
export type Zone = (instant: number) => number;

const OFFSET = /^(?:GMT|UTC)?([+-])(0?\d|1[0-8])(?::?([0-5]\d))?(?::([0-5]\d))?$/;

/** By its IANA name, or as an offset such as `GMT+2` or `-05:30`. Without a name, that of the process. */
export function zoneNamed(written: string | undefined): Zone {
  const name = written?.trim();
  if (!name) return (instant) => -new Date(instant).getTimezoneOffset() * 60 * SECOND;
  if (name === 'Z' || OFFSET.test(name)) return () => offsetIn(name);
  const format = formatFor(name);
  return (instant) =>
    offsetIn(format.formatToParts(instant).find(({ type }) => type === 'timeZoneName')!.value);
}

function formatFor(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    const otherwise = 'Give a name such as Europe/Paris or UTC, or an offset such as +05:30.';
    const remedy = didYouMean(timeZone, Intl.supportedValuesOf('timeZone'), otherwise);
    throw new InvalidTaskError(`the time zone '${timeZone}' is not known`, remedy, 'zone');
  }
}

function offsetIn(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  return (sign === '-' ? -SECOND : SECOND) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** The first whole second after `from` with another offset, given that `to` has one. */
export function changeBetween(from: number, to: number, zone: Zone): number {
  const offset = zone(from);
  let [before, after] = [from, to];
  while (after - before > SECOND) {
    const middle = before + Math.floor((after - before) / 2 / SECOND) * SECOND;
    if (zone(middle) === offset) before = middle;
    else after = middle;
  }
  return after;
}
