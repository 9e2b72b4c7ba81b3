// What the API shows of each entity, so that a new column is never published by accident.
import type { Owner } from '../model/owner.js';
import type { Pet } from '../model/pet.js';
import type { Vet } from '../model/vet.js';
import type { Visit } from '../model/visit.js';

export function ownerJson({ id, name, city, phone, email, pets }: Owner) {
  return { id, name, city, phone, email, pets: pets.map(petJson) };
}

export function petJson({ id, name, species, born, owner }: Pet) {
  return { id, name, species, born, ownerId: owner.id };
}

export function vetJson({ id, name, specialty, room }: Vet) {
  return { id, name, specialty, room };
}

export function visitJson({ id, pet, vet, treatment, day, starts, ends, note }: Visit) {
  return { id, petId: pet.id, vetId: vet.id, treatment, day, starts, ends, note };
}
