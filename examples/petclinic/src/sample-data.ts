import type { JdbcTemplate } from 'beanwire/jdbc';
import { Transactional } from 'beanwire/tx';
import { addDays, today } from './calendar.js';
import type { Pet } from './model/pet.js';
import type { Treatment } from './model/visit.js';
import type { VetRepository } from './repositories.js';
import type { OwnerService } from './services/owner-service.js';
import type { VisitService } from './services/visit-service.js';

const VETS = `INSERT INTO vet (room, name, specialty) VALUES
  (1, 'Dr. Vera Sample', 'general'), (2, 'Dr. Theo Testwell', 'surgery'),
  (3, 'Dr. Mina Mockridge', 'dentistry'), (4, 'Dr. Otto Muster', 'exotics')
  ON CONFLICT DO NOTHING`;

// prettier-ignore
const OWNERS: [name: string, city: string, ...pets: [name: string, Pet['species'], ageInDays: number][]][] = [
  ['Alice Example', 'Sampleton', ['Biscuit', 'dog', 1650], ['Pixel', 'cat', 820]],
  ['Bob Placeholder', 'Testbury', ['Captain', 'bird', 4100]],
  ['Carla Demo', 'Sampleton', ['Clover', 'rabbit', 540], ['Thistle', 'rabbit', 540]],
  ['Dev Fixture', 'Mockford', ['Waffles', 'dog', 2900]],
  ['Erika Mustermann', 'Musterstadt', ['Brezel', 'dog', 1210], ['Mieze', 'cat', 4700]],
  ['Farid Specimen', 'Testbury', ['Turbo', 'reptile', 9300]],
  ['Greta Beispiel', 'Musterstadt', ['Krümel', 'other', 260]],
  ['Hugo Standin', 'Mockford', ['Marmalade', 'cat', 2300]],
  ['Ines Ejemplo', 'Sampleton', ['Mango', 'bird', 1100], ['Churro', 'dog', 130]],
  ['Jane Doe', 'Testbury', ['Noodle', 'reptile', 1900]],
  ['Kofi Template', 'Mockford', ['Pepper', 'dog', 3600]],
  ['Lorem Ipsum', 'Sampleton'],
  ['Max Mustermann', 'Musterstadt', ['Socke', 'cat', 990]],
  ['Nora Notreal', 'Testbury', ['Juniper', 'rabbit', 1400]],
];

// prettier-ignore
const VISITS: [pet: string, room: number, daysAhead: number, starts: string, Treatment, note?: string][] = [
  ['Biscuit', 1, -200, '10:00', 'vaccination'], ['Pixel', 3, -45, '14:00', 'dental', 'Tartar removed'],
  ['Biscuit', 1, 0, '09:00', 'checkup', 'Limps after long walks'], ['Churro', 1, 0, '09:45', 'vaccination'],
  ['Socke', 1, 0, '10:30', 'checkup'], ['Pepper', 1, 0, '13:30', 'checkup'],
  ['Waffles', 2, 0, '09:15', 'operation', 'No food after midnight'], ['Marmalade', 2, 0, '12:00', 'operation'],
  ['Mieze', 3, 0, '10:00', 'dental'], ['Clover', 3, 0, '11:30', 'dental'], ['Brezel', 3, 0, '14:30', 'checkup'],
  ['Captain', 4, 0, '09:30', 'checkup'], ['Turbo', 4, 0, '11:00', 'checkup', 'Weigh before hibernation'],
  ['Mango', 4, 0, '11:45', 'vaccination'], ['Juniper', 1, 1, '09:00', 'vaccination'],
  ['Noodle', 4, 1, '14:00', 'checkup'], ['Pixel', 1, 9, '11:15', 'vaccination', 'Yearly booster'],
];

/** Fills a new database with made-up people, and with visits around today. */
export class SampleData {
  constructor(
    private readonly jdbc: JdbcTemplate,
    private readonly vets: VetRepository,
    private readonly owners: OwnerService,
    private readonly visits: VisitService,
  ) {}

  /** Advice applies once a bean is initialised, so `afterPropertiesSet` would be too early for a transaction. */
  @Transactional()
  async afterSingletonsInstantiated(): Promise<void> {
    // Of processes that start together, one inserts the vets. The others wait for its commit, and insert none.
    if ((await this.jdbc.update(VETS)) === 0) return;
    const vets = await this.vets.findByOrderByRoom();
    const petIds = new Map<string, number>();

    for (const [index, [name, city, ...pets]] of OWNERS.entries()) {
      const email = `${name.toLowerCase().replace(' ', '.')}@example.com`;
      const { id } = await this.owners.register({ name, city, email, phone: `555-0${110 + index}` });
      for (const [name, species, age] of pets)
        petIds.set(name, (await this.owners.addPet(id, { name, species, born: addDays(today(), -age) })).id);
    }
    for (const [pet, room, daysAhead, starts, treatment, note = ''] of VISITS) {
      const day = addDays(today(), daysAhead);
      await this.visits.book(petIds.get(pet)!, { vetId: vets[room - 1].id, day, starts, treatment, note });
    }
  }
}
