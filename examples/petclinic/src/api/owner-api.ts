import type { Pageable } from 'beanwire/jpa';
import {
  GetMapping,
  PageableDefault,
  PostMapping,
  PutMapping,
  RequestMapping,
  ResponseEntity,
  RestController,
  Valid,
} from 'beanwire/web';
import { type OwnerForm, type PetForm, ownerSchema, petSchema } from '../forms.js';
import type { OwnerService } from '../services/owner-service.js';
import { ownerJson, petJson } from './json.js';

@RestController
@RequestMapping('/api')
export class OwnerApi {
  constructor(private readonly owners: OwnerService) {}

  @GetMapping('/owners')
  @PageableDefault({ sort: 'name' })
  async list(pageable: Pageable, q = '') {
    return (await this.owners.search(q, pageable)).map(ownerJson);
  }

  @GetMapping('/owners/{id}')
  async owner(id: number) {
    return ownerJson(await this.owners.owner(id));
  }

  @PostMapping('/owners')
  @Valid(ownerSchema)
  async register(owner: OwnerForm) {
    const saved = await this.owners.register(owner);
    return ResponseEntity.created(`/api/owners/${saved.id}`).body(ownerJson(saved));
  }

  @PutMapping('/owners/{id}')
  @Valid(ownerSchema)
  async update(id: number, owner: OwnerForm) {
    return ownerJson(await this.owners.update(id, owner));
  }

  @GetMapping('/pets/{id}')
  async pet(id: number) {
    return petJson(await this.owners.pet(id));
  }

  @PostMapping('/owners/{ownerId}/pets')
  @Valid(petSchema)
  async addPet(ownerId: number, pet: PetForm) {
    const saved = await this.owners.addPet(ownerId, pet);
    return ResponseEntity.created(`/api/pets/${saved.id}`).body(petJson(saved));
  }

  @PutMapping('/pets/{id}')
  @Valid(petSchema)
  async updatePet(id: number, pet: PetForm) {
    return petJson(await this.owners.updatePet(id, pet));
  }
}
