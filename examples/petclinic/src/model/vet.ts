import { EntitySchema } from '@mikro-orm/core';

export class Vet {
  id!: number;
  name!: string;
  specialty!: 'general' | 'surgery' | 'dentistry' | 'exotics';
  room!: number;
}

export const VetEntity = new EntitySchema({
  class: Vet,
  properties: {
    id: { type: 'number', primary: true },
    name: { type: 'string' },
    specialty: { type: 'string' },
    room: { type: 'number', unique: true },
  },
});
