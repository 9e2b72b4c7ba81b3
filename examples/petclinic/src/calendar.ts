const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

/** In the time zone of the process, as 2031-05-14. */
export function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * MINUTE).toISOString().slice(0, 10);
}

export function addDays(day: string, days: number): string {
  return new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);
}

export function addMinutes(time: string, minutes: number): string {
  return new Date(Date.parse(`1970-01-01T${time}Z`) + minutes * MINUTE).toISOString().slice(11, 16);
}

export const OPENS = '09:00';
export const CLOSES = '16:00';

/** When visits can start: each quarter of an hour while the clinic is open. */
export const SLOTS: string[] = [];
for (let time = OPENS; time < CLOSES; time = addMinutes(time, 15)) SLOTS.push(time);
