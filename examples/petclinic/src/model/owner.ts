import { Collection, EntitySchema } from '@mikro-orm/core';
import { Pet } from './pet.js';

export class Owner {
  id!: number;
  name!: string;
  city!: string;
  phone!: string;
  email!: string;
  readonly pets = new Collection<Pet>(this);
}

export const OwnerEntity = new EntitySchema({
  class: Owner,
  properties: {
    id: { type: 'number', primary: true },
    name: { type: 'string' },
    city: { type: 'string' },
    phone: { type: 'string' },
    email: { type: 'string' },
    pets: { kind: '1:m', entity: () => Pet, mappedBy: 'owner', orderBy: { name: 'asc' } },
  },
});
