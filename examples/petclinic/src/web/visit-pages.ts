import type { BindingResult } from 'beanwire';
import {
  Controller,
  GetMapping,
  ModelAndView,
  ModelAttribute,
  PostMapping,
  type RedirectAttributes,
  Valid,
} from 'beanwire/web';
import { SLOTS, addDays, today } from '../calendar.js';
import { type VisitForm, daySchema, visitSchema } from '../forms.js';
import { MINUTES } from '../model/visit.js';
import { DoubleBookingError } from '../services/errors.js';
import type { OwnerService } from '../services/owner-service.js';
import type { VetService } from '../services/vet-service.js';
import type { VisitService } from '../services/visit-service.js';
import { backTo } from './notices.js';

@Controller
export class VisitPages {
  constructor(
    private readonly visits: VisitService,
    private readonly owners: OwnerService,
    private readonly vets: VetService,
  ) {}

  @ModelAttribute('clinic')
  async clinic() {
    return { vets: await this.vets.all(), slots: SLOTS, minutes: MINUTES, today: today() };
  }

  @GetMapping('/')
  @Valid(daySchema, { parameter: 'day' })
  async schedule(day: string = today()) {
    const visits = await this.visits.on(day);
    return new ModelAndView('visits/schedule', {
      day,
      visits,
      before: addDays(day, -1),
      after: addDays(day, 1),
    });
  }

  @GetMapping('/vets')
  async team() {
    return new ModelAndView('vets', { visits: await this.visits.on(today()) });
  }

  @GetMapping('/pets/{petId}/visits/new')
  async blank(petId: number) {
    return new ModelAndView('visits/form', { pet: await this.owners.pet(petId) });
  }

  @PostMapping('/pets/{petId}/visits/new')
  @Valid(visitSchema)
  async book(petId: number, visit: VisitForm, errors: BindingResult, redirect: RedirectAttributes) {
    if (errors.hasErrors()) return this.blank(petId);
    try {
      const { pet } = await this.visits.book(petId, visit);
      return backTo(pet.owner, redirect, 'notice.booked', pet.name);
    } catch (error) {
      if (!(error instanceof DoubleBookingError)) throw error;
      const { vet, starts, ends } = error.clash;
      errors.rejectValue('starts', 'doubleBooking', [vet.name, starts, ends]);
      return this.blank(petId);
    }
  }

  @PostMapping('/visits/{id}/cancel')
  async cancel(id: number, redirect: RedirectAttributes) {
    const { pet } = await this.visits.cancel(id);
    return backTo(pet.owner, redirect, 'notice.cancelled', pet.name);
  }
}
