import type { EntityManager } from '@mikro-orm/core';
import type { EntityManager as SqlEntityManager } from '@mikro-orm/libsql';
import type { JdbcTemplate } from 'beanwire/jdbc';
import type { CrudRepository } from 'beanwire/jpa';
import type { Note } from './model/note.js';
import type { Moved } from './model/owner.js';
import type { PetRepository } from './repositories/others.js';
import type { OwnerRepository } from './repositories/owners.js';

export class Clinic {
  readonly moves: string[] = [];

  constructor(
    readonly owners: OwnerRepository,
    readonly pets: PetRepository,
    readonly notes: CrudRepository<Note, number>,
    readonly em: EntityManager,
    readonly sqlEm: SqlEntityManager,
    readonly jdbc: JdbcTemplate,
  ) {}

  onApplicationEvent(event: Moved): void {
    this.moves.push(event.city);
  }
}

export class Desk {
  user = 'ann';

  constructor(private readonly notes: CrudRepository<Note, number>) {}

  async getCurrentAuditor(): Promise<string> {
    // A query in the middle of a flush.
    await this.notes.count();
    return this.user;
  }
}
