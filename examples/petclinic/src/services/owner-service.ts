import { Service } from 'beanwire';
import type { Page, Pageable } from 'beanwire/jpa';
import { Transactional } from 'beanwire/tx';
import type { OwnerForm, PetForm } from '../forms.js';
import { Owner } from '../model/owner.js';
import { Pet } from '../model/pet.js';
import type { OwnerRepository, PetRepository } from '../repositories.js';
import { found } from './errors.js';

@Service
export class OwnerService {
  constructor(
    private readonly owners: OwnerRepository,
    private readonly pets: PetRepository,
  ) {}

  search(text: string, pageable: Pageable): Promise<Page<Owner>> {
    return this.owners.findByNameContainingOrCityContainingOrPetsNameContainingAllIgnoreCase(
      text,
      text,
      text,
      pageable,
    );
  }

  async owner(id: number): Promise<Owner> {
    return found(await this.owners.findWithPetsById(id));
  }

  async pet(id: number): Promise<Pet> {
    return found(await this.pets.findWithOwnerById(id));
  }

  register(form: OwnerForm): Promise<Owner> {
    return this.owners.save(Object.assign(new Owner(), form));
  }

  /** What changes in a transaction is written at its commit. */
  @Transactional()
  async update(id: number, form: OwnerForm): Promise<Owner> {
    return Object.assign(await this.owner(id), form);
  }

  @Transactional()
  async addPet(ownerId: number, form: PetForm): Promise<Pet> {
    return this.pets.save(Object.assign(new Pet(), form, { owner: await this.owner(ownerId) }));
  }

  @Transactional()
  async updatePet(id: number, form: PetForm): Promise<Pet> {
    return Object.assign(await this.pet(id), form);
  }
}
