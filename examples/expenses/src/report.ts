import type { Ledger } from './ledger.js';
import type { Printer } from './printers.js';

export class Report {
  /** What each category may cost in a month. */
  budgets = new Map<string, number>();
  /** Whether going over a budget makes the exit code 3. */
  strict = false;

  constructor(
    private readonly ledger: Ledger,
    private readonly printer: Printer,
  ) {}

  print(period = ''): number {
    const expenses = this.ledger.during(period);
    const months = new Set(expenses.map(({ date }) => date.slice(0, 7))).size;
    const totals = new Map<string, number>();
    for (const { category, cents } of expenses) totals.set(category, (totals.get(category) ?? 0) + cents);

    const lines = Array.from(totals, ([category, cents]) => {
      const monthly = this.budgets.get(category);
      return { category, spent: cents / 100, budget: monthly === undefined ? undefined : monthly * months };
    });
    this.printer.print(lines);
    return this.strict && lines.some(({ spent, budget = Infinity }) => spent > budget) ? 3 : 0;
  }
}
