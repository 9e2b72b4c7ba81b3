context:
  property-placeholder: { location: app.properties }

beans:
  ledger:
    class: ./src/ledger.ts#CsvLedger
    init-method: load
    constructor-args: ['${ledger.file}']

  # Its Ledger and Printer are found by their interfaces.
  report:
    class: ./src/report.ts#Report
    autowire: constructor
    run-method: print
    properties:
      strict: ${report.strict:false}
      budgets:
        map: { rent: 950, food: '${budget.food}', travel: 150 }

profiles:
  '!json':
    beans:
      table:
        class: cli-table3
        constructor-args:
          - object:
              head: [Category, Spent, Left]
              colAligns: [left, right, right]
              style:
                object: { compact: true, head: [], border: [] }
      printer:
        class: ./src/printers.ts#TablePrinter
        constructor-args: [{ ref: table }]
        properties:
          locale: ${report.locale}
          currency: ${report.currency}

  json:
    beans:
      printer:
        class: ./src/printers.ts#JsonPrinter
