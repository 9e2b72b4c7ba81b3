import type { BindingResult } from 'beanwire';
import type { Pageable } from 'beanwire/jpa';
import {
  Controller,
  GetMapping,
  ModelAndView,
  PageableDefault,
  PostMapping,
  type RedirectAttributes,
  RequestMapping,
  Valid,
} from 'beanwire/web';
import { today } from '../calendar.js';
import { type OwnerForm, ownerSchema } from '../forms.js';
import type { OwnerService } from '../services/owner-service.js';
import type { VisitService } from '../services/visit-service.js';
import { backTo } from './notices.js';
import type { RecentOwners } from './recent-owners.js';

@Controller
@RequestMapping('/owners')
export class OwnerPages {
  constructor(
    private readonly owners: OwnerService,
    private readonly visits: VisitService,
    private readonly recent: RecentOwners,
  ) {}

  @GetMapping
  @PageableDefault({ size: 8, sort: 'name' })
  async list(pageable: Pageable, q = '') {
    const page = await this.owners.search(q.trim(), pageable);
    return new ModelAndView('owners/list', { q, page, recent: this.recent.owners });
  }

  @GetMapping('/{id}')
  async show(id: number) {
    const owner = await this.owners.owner(id);
    this.recent.add(owner);
    return new ModelAndView('owners/show', { owner, visits: await this.visits.ofOwner(id), today: today() });
  }

  @GetMapping('/new')
  blank() {
    return 'owners/form';
  }

  @PostMapping('/new')
  @Valid(ownerSchema)
  async register(owner: OwnerForm, errors: BindingResult, redirect: RedirectAttributes) {
    if (errors.hasErrors()) return this.blank();
    return backTo(await this.owners.register(owner), redirect, 'notice.registered', owner.name);
  }

  @GetMapping('/{id}/edit')
  async edit(id: number) {
    return new ModelAndView('owners/form', { id, owner: await this.owners.owner(id) });
  }

  @PostMapping('/{id}/edit')
  @Valid(ownerSchema)
  async update(id: number, owner: OwnerForm, errors: BindingResult, redirect: RedirectAttributes) {
    if (errors.hasErrors()) return new ModelAndView('owners/form', { id });
    return backTo(await this.owners.update(id, owner), redirect, 'notice.saved', owner.name);
  }
}
