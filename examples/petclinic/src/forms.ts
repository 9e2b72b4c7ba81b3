// What the pages and the API accept. A message such as 'required' is a code in messages/*.properties.
import { z } from 'zod';
import { CLOSES, SLOTS, addMinutes, today } from './calendar.js';
import type { Owner } from './model/owner.js';
import { type Pet, SPECIES } from './model/pet.js';
import { MINUTES, TREATMENTS, type Treatment } from './model/visit.js';

// Not every database can hold a NUL.
const trimmed = z.string().overwrite((value) => value.replaceAll('\0', '').trim());
const text = trimmed.min(1, { error: 'required', abort: true }).max(60);

export const daySchema = z.iso.date({ error: 'notADay', abort: true });

export type OwnerForm = Pick<Owner, 'name' | 'city' | 'phone' | 'email'>;

export const ownerSchema = z.object({
  name: text,
  city: text,
  phone: text.regex(/^\+?[\d ()/-]{6,20}$/),
  email: text.pipe(z.email()),
}) satisfies z.ZodType<OwnerForm>;

export type PetForm = Pick<Pet, 'name' | 'species' | 'born'>;

export const petSchema = z.object({
  name: text,
  species: z.enum(SPECIES),
  born: daySchema.refine((day) => day >= '1900', 'notADay').refine((day) => day <= today(), 'inFuture'),
}) satisfies z.ZodType<PetForm>;

export interface VisitForm {
  vetId: number;
  treatment: Treatment;
  day: string;
  starts: string;
  note: string;
}

export const visitSchema = z
  .object({
    vetId: z.int32(),
    treatment: z.enum(TREATMENTS),
    day: daySchema.refine((day) => day >= today(), 'inPast'),
    starts: z.enum(SLOTS),
    note: trimmed.max(200).default(''),
  })
  .refine(({ starts, treatment }) => addMinutes(starts, MINUTES[treatment]) <= CLOSES, {
    path: ['starts'],
    error: 'afterHours',
  }) satisfies z.ZodType<VisitForm>;
