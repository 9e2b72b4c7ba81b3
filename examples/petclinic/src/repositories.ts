// beanwire implements these from their names and types.
import { EntityGraph, JpaRepository, Lock, type Page, type Pageable } from 'beanwire/jpa';
import type { Owner } from './model/owner.js';
import type { Pet } from './model/pet.js';
import type { Vet } from './model/vet.js';
import type { Visit } from './model/visit.js';

export abstract class OwnerRepository extends JpaRepository<Owner, number> {
  @EntityGraph('pets')
  findWithPetsById!: (id: number) => Promise<Owner | null>;

  @EntityGraph('pets')
  findByNameContainingOrCityContainingOrPetsNameContainingAllIgnoreCase!: (
    name: string,
    city: string,
    petName: string,
    pageable: Pageable,
  ) => Promise<Page<Owner>>;
}

export abstract class PetRepository extends JpaRepository<Pet, number> {
  @EntityGraph('owner')
  findWithOwnerById!: (id: number) => Promise<Pet | null>;
}

export abstract class VetRepository extends JpaRepository<Vet, number> {
  abstract findByOrderByRoom(): Promise<Vet[]>;

  @Lock('PESSIMISTIC_WRITE')
  findLockedById!: (id: number) => Promise<Vet | null>;
}

export abstract class VisitRepository extends JpaRepository<Visit, number> {
  abstract findByVetAndDayOrderByStarts(vet: Vet, day: string): Promise<Visit[]>;

  abstract deleteByDayLessThan(day: string): Promise<number>;

  @EntityGraph('pet.owner', 'vet')
  findByDayOrderByStarts!: (day: string) => Promise<Visit[]>;

  @EntityGraph('pet', 'vet')
  findByPetOwnerIdOrderByDayDescStartsDesc!: (ownerId: number) => Promise<Visit[]>;

  @EntityGraph('pet', 'vet')
  findWithPetById!: (id: number) => Promise<Visit | null>;
}
