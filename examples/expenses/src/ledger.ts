import { parse } from 'csv-parse/sync';

export interface Expense {
  date: string;
  category: string;
  cents: number;
}

export interface Ledger {
  /** The expenses whose date starts with `period`, such as `2026` or `2026-11`. */
  during(period: string): Expense[];
}

/** The part of beanwire's Resource that is needed here. A path in the document becomes one. */
interface Resource {
  getContentAsString(): string;
}

export class CsvLedger implements Ledger {
  #expenses: Expense[] = [];

  constructor(private readonly file: Resource) {}

  load(): void {
    const rows = parse<{ date: string; category: string; amount: string }>(this.file.getContentAsString(), {
      columns: true,
      skip_empty_lines: true,
    });
    this.#expenses = rows.map(({ date, category, amount }) => {
      const cents = Math.round(Number(amount) * 100);
      if (Number.isNaN(cents)) throw new Error(`The amount of ${date} is not a number: ${amount}`);
      return { date, category, cents };
    });
  }

  during(period: string): Expense[] {
    return this.#expenses.filter(({ date }) => date.startsWith(period));
  }
}
