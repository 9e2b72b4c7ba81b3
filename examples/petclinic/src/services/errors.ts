import { ResponseStatus } from 'beanwire/web';
import type { Visit } from '../model/visit.js';

@ResponseStatus(404)
export class NotFoundError extends Error {}

@ResponseStatus(409, 'The vet has another visit at that time.')
export class DoubleBookingError extends Error {
  constructor(readonly clash: Visit) {
    super(`${clash.vet.name} is booked from ${clash.starts} to ${clash.ends}.`);
  }
}

export function found<Entity>(entity: Entity | null): Entity {
  if (!entity) throw new NotFoundError();
  return entity;
}
