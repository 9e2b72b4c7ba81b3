import { Service } from 'beanwire';
import { Cacheable } from 'beanwire/cache';
import type { Vet } from '../model/vet.js';
import type { VetRepository } from '../repositories.js';

@Service
export class VetService {
  constructor(private readonly vets: VetRepository) {}

  /** Most pages show the vets, and they rarely change. */
  @Cacheable('vets')
  all(): Promise<Vet[]> {
    return this.vets.findByOrderByRoom();
  }
}
