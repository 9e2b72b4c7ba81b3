import {
  type CrudRepository,
  EntityGraph,
  JpaRepository,
  Lock,
  Modifying,
  Procedure,
  Query,
} from 'beanwire/jpa';
import type { Note } from '../model/note.js';
import type { Owner, Pet } from '../model/owner.js';

export interface Base<Entity> extends CrudRepository<Entity, number> {}

export interface NoteRepository extends Base<Note> {}

export abstract class PetRepository extends JpaRepository<Pet, number> {
  abstract findByOwnerCityIgnoreCaseOrderByOwnerAgeDescName(city: string): Promise<Pet[]>;
  abstract countByOwner(owner: Owner | number): Promise<number>;

  @EntityGraph('owner') findByName!: (name: string) => Promise<Pet>;
  @Lock('PESSIMISTIC_WRITE') findByOwnerFirstName!: (name: string) => Promise<Pet[]>;

  @Query("SELECT name FROM pet WHERE name LIKE %?1% AND name <> '${x}:y?' ORDER BY name")
  namesWith!: (text: string) => Promise<string[]>;

  @Procedure('plus_one') plusOne!: (given: number) => Promise<number>;

  @Modifying
  @Query('UPDATE pet SET name = :name WHERE owner_id = :owner')
  rename!: (owner: Owner, name: string) => Promise<number>;

  async findByNickname(nickname: string): Promise<Pet> {
    return await this.findByName(nickname.replace(/^little /, ''));
  }
}
