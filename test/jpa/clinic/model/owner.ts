import { Collection, EntitySchema } from '@mikro-orm/core';
import {
  AbstractAggregateRoot,
  CreatedBy,
  CreatedDate,
  LastModifiedBy,
  LastModifiedDate,
} from 'beanwire/jpa';

export class Address {
  zipCode?: string;
}

export class Moved {
  constructor(readonly city: string) {}
}

export class Owner extends AbstractAggregateRoot {
  id!: number;
  version!: number;
  firstName = '';
  lastName = '';
  city: string | null = null;
  age = 0;
  active = true;
  loggedIn = false;
  termsAndConditions = false;
  joined = new Date(0);
  address?: Address;
  pets = new Collection<Pet>(this);
  @CreatedDate created?: Date;
  @LastModifiedDate modified?: Date;
  @CreatedBy createdBy?: string;
  @LastModifiedBy modifiedBy?: string;

  moveTo(city: string): void {
    this.city = city;
    this.registerEvent(new Moved(city));
  }
}

export class Pet {
  id!: number;
  name = '';
  born?: string;
  chip?: bigint;
  owner!: Owner;
}

export const AddressSchema = new EntitySchema({
  class: Address,
  embeddable: true,
  properties: { zipCode: { type: 'string', nullable: true } },
});

export const OwnerSchema = new EntitySchema({
  class: Owner,
  properties: {
    id: { type: 'number', primary: true },
    version: { type: 'number', version: true },
    firstName: { type: 'string', unique: true },
    lastName: { type: 'string' },
    city: { type: 'string', nullable: true },
    age: { type: 'number' },
    active: { type: 'boolean' },
    loggedIn: { type: 'boolean' },
    termsAndConditions: { type: 'boolean' },
    joined: { type: 'Date' },
    address: { kind: 'embedded', entity: () => Address, nullable: true },
    pets: { kind: '1:m', entity: () => Pet, mappedBy: 'owner', orphanRemoval: true },
    created: { type: 'Date', nullable: true },
    modified: { type: 'Date', nullable: true },
    createdBy: { type: 'string', nullable: true },
    modifiedBy: { type: 'string', nullable: true },
  },
});

export const PetSchema = new EntitySchema({
  class: Pet,
  properties: {
    id: { type: 'number', primary: true },
    name: { type: 'string' },
    born: { type: 'date', nullable: true },
    chip: { type: 'bigint', nullable: true },
    owner: { kind: 'm:1', entity: () => Owner },
  },
});
