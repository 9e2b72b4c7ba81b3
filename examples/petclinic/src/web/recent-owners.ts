import type { Owner } from '../model/owner.js';

/** The owners whom one visitor saw last. With Redis, `owners` follows the session from process to process. */
export class RecentOwners {
  owners: Pick<Owner, 'id' | 'name'>[] = [];

  constructor(private readonly limit: number) {}

  add({ id, name }: Owner): void {
    this.owners = [{ id, name }, ...this.owners.filter((other) => other.id !== id)].slice(0, this.limit);
  }
}
