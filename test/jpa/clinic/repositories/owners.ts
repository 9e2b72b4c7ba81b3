import type { EntityManager } from '@mikro-orm/core';
import type { JpaRepository, Page, Pageable, Slice, Sort } from 'beanwire/jpa';
import { Owner, type Pet } from '../model/owner.js';

type Owners = Promise<Owner[]>;

export interface Household {
  firstName: string;
  pets: { name: string }[];
}

export class Badge {
  constructor(
    readonly firstName: string,
    readonly age: number,
  ) {}
}

export interface Statistics {
  oldest(): Promise<string>;
}

export class StatisticsImpl implements Statistics {
  constructor(private readonly em: EntityManager) {}

  async oldest(): Promise<string> {
    return (await this.em.findOneOrFail(Owner, { age: { $gt: 0 } }, { orderBy: { age: 'desc' } })).firstName;
  }
}

export interface OwnerRepository extends JpaRepository<Owner, number>, Statistics {
  findByCity(city: string | null): Owners;
  findByCityIs(city: string): Owners;
  findByCityEquals(city: string): Owners;
  findByCityIsNot(city: string): Owners;
  findByAgeIsBetween(from: number, to: number): Owners;
  findByAgeIsLessThan(age: number): Owners;
  findByAgeIsLessThanEqual(age: number): Owners;
  findByAgeIsGreaterThan(age: number): Owners;
  findByAgeGreaterThanEqual(age: number): Owners;
  findByJoinedIsAfter(date: Date): Owners;
  findByJoinedIsBefore(date: Date): Owners;
  findByCityNull(): Owners;
  findByCityIsNotNull(): Owners;
  findByLastNameIsLike(pattern: string): Owners;
  findByLastNameIsNotLike(pattern: string): Owners;
  findByLastNameIsStartingWith(text: string): Owners;
  findByLastNameEndingWith(text: string): Owners;
  findByLastNameIsEndingWith(text: string): Owners;
  findByLastNameIsContaining(text: string): Owners;
  findByLastNameContains(text: string): Owners;
  findByLastNameNotContains(text: string): Owners;
  findByLastNameRegex(pattern: string): Owners;
  findByLastNameMatchesRegex(pattern: string): Owners;
  findByCityIsIn(cities: string[]): Owners;
  findByAgeIsNotIn(ages: number[]): Owners;
  findByActiveIsTrue(): Owners;
  findByActiveFalse(): Owners;
  findByPetsEmpty(): Owners;
  findByPetsIsNotEmpty(): Owners;
  findByCityNot(city: string | null): Owners;
  findByCityAndAge(city: string, age: number): Owners;
  findByCityAndAgeOrFirstName(city: string, age: number, name: string): Owners;
  findByAgeBetween(from: number, to: number): Owners;
  findByAgeLessThan(age: number): Owners;
  findByAgeLessThanEqual(age: number): Owners;
  findByAgeGreaterThan(age: number): Owners;
  findByAgeIsGreaterThanEqual(age: number): Owners;
  findByJoinedAfter(time: Date): Owners;
  findByJoinedBefore(time: Date): Owners;
  findByCityIsNull(): Owners;
  findByCityNotNull(): Owners;
  findByCityExists(): Owners;
  findByLastNameLike(pattern: string): Owners;
  findByLastNameNotLike(pattern: string): Owners;
  findByLastNameStartingWith(text: string): Owners;
  findByLastNameEndsWith(text: string): Owners;
  findByLastNameContaining(text: string): Owners;
  findByLastNameNotContaining(text: string): Owners;
  findByLastNameMatches(pattern: string | RegExp): Owners;
  findByCityIn(cities: Iterable<string | null>): Owners;
  findByAgeNotIn(ages: number[]): Owners;
  findByActiveTrue(): Owners;
  findByActiveIsFalse(): Owners;
  findByPetsIsEmpty(): Owners;
  findByPetsNotEmpty(): Owners;
  findByPetsContaining(pet: Pet): Owners;
  findByCityIgnoreCase(city: string): Owners;
  findByCityInIgnoreCase(cities: string[]): Owners;
  findByLastNameContainingIgnoreCase(text: string): Owners;
  findByFirstNameAndCityAndAgeAllIgnoreCase(name: string, city: string, age: number): Owners;
  findByAddressZipCode(code: string): Owners;
  findByAddress_ZipCodeIgnoreCase(code: string): Owners;
  findDistinctByPetsNameStartsWith(text: string): Owners;
  findByLoggedIn(loggedIn: boolean): Owners;
  findByTermsAndConditionsTrueAndAge(age: number): Owners;

  findByActiveTrueOrderByCityDescAgeAsc(): Owners;
  findTop2ByOrderByAgeDesc(): Owners;
  findTop3ByOrderByAge(pageable: Pageable): Promise<Page<Owner>>;
  findFirstByOrderByAge(): Promise<Owner>;
  getByFirstName(name: string): Promise<Owner>;
  findOneByCity(city: string): Promise<Owner | null>;
  readByFirstName(name: string): Promise<Owner | undefined>;
  queryByActive(active: boolean, sort: Sort): Owners;
  findPageByLastNameContainingIgnoreCase(text: string, pageable: Pageable): Promise<Page<Owner>>;
  findPageByPetsNameContaining(text: string, pageable: Pageable): Promise<Page<Owner>>;
  findSliceByActiveTrue(pageable: Pageable): Promise<Slice<Owner>>;
  streamByLastNameContainingOrderByAgeDesc(text: string): AsyncIterable<Owner>;
  countByCity(city: string): Promise<number>;
  existsByCity(city: string): Promise<boolean>;
  deleteByCity(city: string): Promise<number>;
  removeByAge(age: number): Owners;

  findHouseholdByFirstName(name: string): Promise<Household>;
  findBadgesByCityOrderByAge(city: string): Promise<Badge[]>;
  findDistinctCitiesByCityNotNullOrderByCity(): Promise<Pick<Owner, 'city'>[]>;
  findByAge<View>(age: number, type: new () => View): Promise<View[]>;

  findWithPetsByFirstName(name: string): Promise<Owner>;
  findLockedByFirstName(name: string): Promise<Owner>;
  olderThan(age: number, pageable: Pageable): Promise<Page<Owner>>;
  joinedSince(time: Date): AsyncIterable<Owner>;
  perCity(sort: Sort): Promise<{ city: string; headCount: number }[]>;
  birthday(cities: string[]): Promise<number>;
  plusOne(given: number): Promise<number>;
}
