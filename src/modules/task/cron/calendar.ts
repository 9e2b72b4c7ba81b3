export const SECOND = 1000;
export const DAY = 86_400_000;

export interface Day {
  /** From 1. */
  readonly date: number;
  /** Sunday is 0. */
  readonly weekday: number;
  readonly daysInMonth: number;
}

export type DayTest = (day: Day) => boolean;

/** The day of a wall-clock time, which is held as if it were UTC. */
export function dayOf(wall: number): Day {
  const time = new Date(wall);
  const last = new Date(Date.UTC(time.getUTCFullYear(), time.getUTCMonth() + 1, 0));
  return { date: time.getUTCDate(), weekday: time.getUTCDay(), daysInMonth: last.getUTCDate() };
}

/** Whether a day is the Monday to Friday that is nearest to a date, without leaving the month. */
export function isWeekdayNearest(goal: number, { date, weekday, daysInMonth }: Day): boolean {
  if (goal > daysInMonth) return false;
  const goalsWeekday = (((weekday + goal - date) % 7) + 7) % 7;
  if (goalsWeekday === 6) return date === (goal === 1 ? 3 : goal - 1);
  if (goalsWeekday === 0) return date === (goal === daysInMonth ? goal - 2 : goal + 1);
  return date === goal;
}

/** Whether a day of some months ever passes a test. 28 years hold every calendar that there is. */
export function everHolds(test: DayTest, months: readonly number[]): boolean {
  for (let year = 2000; year < 2028; year++) {
    for (const month of months) {
      const { weekday, daysInMonth } = dayOf(Date.UTC(year, month - 1));
      for (let date = 1; date <= daysInMonth; date++)
        if (test({ date, weekday: (weekday + date - 1) % 7, daysInMonth })) return true;
    }
  }
  return false;
}
