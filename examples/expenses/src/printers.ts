export interface Line {
  category: string;
  spent: number;
  budget: number | undefined;
}

export interface Printer {
  print(lines: Line[]): void;
}

interface Table {
  push(row: string[]): void;
  toString(): string;
}

export class TablePrinter implements Printer {
  locale = 'en';
  currency = 'USD';

  constructor(private readonly table: Table) {}

  print(lines: Line[]): void {
    const { format } = new Intl.NumberFormat(this.locale, { style: 'currency', currency: this.currency });
    for (const { category, spent, budget } of lines) {
      this.table.push([category, format(spent), budget === undefined ? '' : format(budget - spent)]);
    }
    console.log(this.table.toString());
  }
}

export class JsonPrinter implements Printer {
  print(lines: Line[]): void {
    console.log(JSON.stringify(lines));
  }
}
