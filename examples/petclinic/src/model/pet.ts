import { EntitySchema } from '@mikro-orm/core';
import type { Owner } from './owner.js';

export const SPECIES = ['dog', 'cat', 'rabbit', 'bird', 'reptile', 'other'] as const;

export class Pet {
  id!: number;
  name!: string;
  species!: (typeof SPECIES)[number];
  born!: string;
  owner!: Owner;
}

export const PetEntity = new EntitySchema({
  class: Pet,
  properties: {
    id: { type: 'number', primary: true },
    name: { type: 'string' },
    species: { type: 'string' },
    born: { type: 'date' },
    owner: { kind: 'm:1', entity: 'Owner' },
  },
});
