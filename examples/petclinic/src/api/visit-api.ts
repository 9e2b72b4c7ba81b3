import {
  DeleteMapping,
  GetMapping,
  PostMapping,
  RequestMapping,
  ResponseStatus,
  RestController,
  Valid,
} from 'beanwire/web';
import { today } from '../calendar.js';
import { type VisitForm, daySchema, visitSchema } from '../forms.js';
import type { VetService } from '../services/vet-service.js';
import type { VisitService } from '../services/visit-service.js';
import { vetJson, visitJson } from './json.js';

@RestController
@RequestMapping('/api')
export class VisitApi {
  constructor(
    private readonly visits: VisitService,
    private readonly vets: VetService,
  ) {}

  @GetMapping('/vets')
  async team() {
    return (await this.vets.all()).map(vetJson);
  }

  @GetMapping('/visits')
  @Valid(daySchema, { parameter: 'day' })
  async schedule(day: string = today()) {
    return (await this.visits.on(day)).map(visitJson);
  }

  @PostMapping('/pets/{petId}/visits')
  @ResponseStatus(201)
  @Valid(visitSchema)
  async book(petId: number, visit: VisitForm) {
    return visitJson(await this.visits.book(petId, visit));
  }

  @DeleteMapping('/visits/{id}')
  @ResponseStatus(204)
  async cancel(id: number) {
    await this.visits.cancel(id);
  }
}
