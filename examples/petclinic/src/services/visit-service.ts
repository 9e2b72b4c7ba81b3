import { Service } from 'beanwire';
import { Transactional } from 'beanwire/tx';
import { addMinutes } from '../calendar.js';
import type { VisitForm } from '../forms.js';
import { MINUTES, Visit } from '../model/visit.js';
import type { PetRepository, VetRepository, VisitRepository } from '../repositories.js';
import { DoubleBookingError, found } from './errors.js';

@Service
export class VisitService {
  constructor(
    private readonly visits: VisitRepository,
    private readonly vets: VetRepository,
    private readonly pets: PetRepository,
  ) {}

  on(day: string): Promise<Visit[]> {
    return this.visits.findByDayOrderByStarts(day);
  }

  ofOwner(ownerId: number): Promise<Visit[]> {
    return this.visits.findByPetOwnerIdOrderByDayDescStartsDesc(ownerId);
  }

  /** The lock makes the bookings of one vet take turns, in all processes, so that no two can overlap. */
  @Transactional()
  async book(petId: number, { vetId, ...form }: VisitForm): Promise<Visit> {
    const pet = found(await this.pets.findWithOwnerById(petId));
    const vet = found(await this.vets.findLockedById(vetId));
    const ends = addMinutes(form.starts, MINUTES[form.treatment]);

    const booked = await this.visits.findByVetAndDayOrderByStarts(vet, form.day);
    const clash = booked.find((other) => other.starts < ends && form.starts < other.ends);
    if (clash) throw new DoubleBookingError(clash);

    return this.visits.save(Object.assign(new Visit(), form, { pet, vet, ends }));
  }

  @Transactional()
  async cancel(id: number): Promise<Visit> {
    const visit = found(await this.visits.findWithPetById(id));
    await this.visits.delete(visit);
    return visit;
  }
}
