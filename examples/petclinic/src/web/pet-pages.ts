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
import { type PetForm, petSchema } from '../forms.js';
import { SPECIES } from '../model/pet.js';
import type { OwnerService } from '../services/owner-service.js';
import { backTo } from './notices.js';

@Controller
export class PetPages {
  constructor(private readonly owners: OwnerService) {}

  @ModelAttribute('species')
  species() {
    return SPECIES;
  }

  @GetMapping('/owners/{ownerId}/pets/new')
  async blank(ownerId: number) {
    return new ModelAndView('pets/form', { owner: await this.owners.owner(ownerId) });
  }

  @PostMapping('/owners/{ownerId}/pets/new')
  @Valid(petSchema)
  async add(ownerId: number, pet: PetForm, errors: BindingResult, redirect: RedirectAttributes) {
    if (errors.hasErrors()) return this.blank(ownerId);
    const { owner } = await this.owners.addPet(ownerId, pet);
    return backTo(owner, redirect, 'notice.registered', pet.name);
  }

  @GetMapping('/pets/{id}/edit')
  async edit(id: number) {
    const pet = await this.owners.pet(id);
    return new ModelAndView('pets/form', { id, pet, owner: pet.owner });
  }

  @PostMapping('/pets/{id}/edit')
  @Valid(petSchema)
  async update(id: number, pet: PetForm, errors: BindingResult, redirect: RedirectAttributes) {
    if (errors.hasErrors())
      return new ModelAndView('pets/form', { id, owner: (await this.owners.pet(id)).owner });
    const { owner } = await this.owners.updatePet(id, pet);
    return backTo(owner, redirect, 'notice.saved', pet.name);
  }
}
