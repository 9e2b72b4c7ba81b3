export class Ledger {
  made = 0;
  closed = 0;
}

export class Ticket {
  /**
   * @param {Ledger} ledger
   * @param {number} weight
   */
  constructor(ledger, weight) {
    this.ledger = ledger;
    this.weight = weight;
    this.serial = ++ledger.made;
  }

  close() {
    this.ledger.closed++;
  }
}
