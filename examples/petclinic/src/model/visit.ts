import { EntitySchema } from '@mikro-orm/core';
import { Pet } from './pet.js';
import { Vet } from './vet.js';

export const TREATMENTS = ['checkup', 'vaccination', 'dental', 'operation'] as const;

export type Treatment = (typeof TREATMENTS)[number];

export const MINUTES: Record<Treatment, number> = { checkup: 30, vaccination: 15, dental: 60, operation: 90 };

/** Its day and times are those on the clinic's wall, such as 2031-05-14 and 09:30, and so sort as text. */
export class Visit {
  id!: number;
  pet!: Pet;
  vet!: Vet;
  treatment!: Treatment;
  day!: string;
  starts!: string;
  ends!: string;
  note!: string;
}

export const VisitEntity = new EntitySchema({
  class: Visit,
  properties: {
    id: { type: 'number', primary: true },
    pet: { kind: 'm:1', entity: () => Pet },
    vet: { kind: 'm:1', entity: () => Vet },
    treatment: { type: 'string' },
    day: { type: 'date' },
    starts: { type: 'string' },
    ends: { type: 'string' },
    note: { type: 'string' },
  },
});
