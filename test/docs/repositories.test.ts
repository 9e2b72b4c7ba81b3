import { PageRequest } from 'beanwire/jpa';
import { installed, load, typeErrors } from './examples.js';
import { asFunction, call, importFrom } from './fragments.js';
import { beans, describePage } from './support.js';

const MODEL = `import { Collection, EntitySchema } from '@mikro-orm/core';
  export class Address { zipCode?: string; }
  export class Owner {
    id!: number; lastName = ''; city = ''; age = 0; active = true; address?: Address;
    pets = new Collection<Pet>(this);
  }
  export class Pet { id!: number; name = ''; owner!: Owner; visits = new Collection<Visit>(this); }
  export class Visit { id!: number; pet!: Pet; }
  export const AddressSchema = new EntitySchema({ class: Address, embeddable: true,
    properties: { zipCode: { type: 'string', nullable: true } } });
  export const OwnerSchema = new EntitySchema({ class: Owner, properties: {
    id: { type: 'number', primary: true }, lastName: { type: 'string' }, city: { type: 'string' },
    age: { type: 'number' }, active: { type: 'boolean' },
    address: { kind: 'embedded', entity: () => Address, nullable: true },
    pets: { kind: '1:m', entity: () => Pet, mappedBy: 'owner' } } });
  export const PetSchema = new EntitySchema({ class: Pet, properties: {
    id: { type: 'number', primary: true }, name: { type: 'string' }, owner: { kind: 'm:1', entity: () => Owner },
    visits: { kind: '1:m', entity: () => Visit, mappedBy: 'pet' } } });
  export const VisitSchema = new EntitySchema({ class: Visit, properties: {
    id: { type: 'number', primary: true }, pet: { kind: 'm:1', entity: () => Pet } } });`;
const ORDER_SCHEMA = `import { EntitySchema } from '@mikro-orm/core';
  export const OrderSchema = new EntitySchema({ class: Order, properties: {
    id: { type: 'number', primary: true }, paid: { type: 'boolean' } } });`;
const ROWS = [
  { _class: 'Owner', id: 1, lastName: 'Byron', city: 'Oslo', age: 36, address: { zipCode: 'W1A' } },
  { _class: 'Owner', id: 2, lastName: 'Abel', city: 'Oslo', age: 26 },
  { _class: 'Owner', id: 3, lastName: 'Bye', city: 'Oslo', age: 12 },
  { _class: 'Owner', id: 4, lastName: 'Grieg', city: 'Bergen', age: 64, active: false },
  { _class: 'Pet', id: 1, name: 'Rex', owner: 1 },
  { _class: 'Visit', id: 1, pet: 1 },
];
const FILES = {
  'src/model/owner.ts': MODEL,
  'rows.json': JSON.stringify(ROWS),
  'orm.xml': beans(`<jdbc:data-source url="sqlite::memory:"/>
    <jpa:entity-manager-factory entities="./src/model/*.ts" schema="create"/>
    <jpa:populator locations="rows.json"/>
    <bean id="transactionManager" class="beanwire/jpa#JpaTransactionManager" autowire="constructor"/>`),
  'src/repositories/orders.ts': `import type { CrudRepository } from 'beanwire/jpa';
    import type { Order } from '../model/order.js';
    export interface OrderRepository extends CrudRepository<Order, number> {}`,
  'till.ts': `import type { OrderPaid } from './src/model/order.js';
    export class Till { heard: OrderPaid[] = []; onApplicationEvent(event: OrderPaid) { this.heard.push(event); } }`,
};
const FRAGMENT_IMPORTS = `import type { EntityManager } from '@mikro-orm/core';
  import type { JpaRepository } from 'beanwire/jpa';
  import { Owner } from '../model/owner.js';`;
const OWNERS = `owners: import('./src/repositories/owners.js').OwnerRepository`;
const OWNER = `import type { Owner } from './src/model/owner.js';\n`;
const ORM = '<import resource="orm.xml"/>';

const names = (owners) => owners.map(({ lastName }) => lastName).join(' ');

describePage('docs/repositories.md', (page) => {
  const files = {
    ...FILES,
    ...page.files('src/repositories/owners.ts', 'src/repositories/pets.ts'),
    'src/model/order.ts': page.block('AbstractAggregateRoot') + ORDER_SCHEMA,
    'src/fragments/owners.ts': FRAGMENT_IMPORTS + page.block('StatisticsImpl'),
    'paging.ts': asFunction(page.block('PageRequest.of'), OWNERS, 'first'),
    'criteria.ts': asFunction(OWNER + page.block('Specification.where'), OWNERS, '{ adults, count }'),
  };
  const folder = installed(files, '@mikro-orm');
  const scan = page.block('repositories"/>');
  const start = (elements = scan) => load(folder, ORM + elements);

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test.each([
    ['xml', ORM + scan],
    ['yaml', `imports: orm.xml\n${page.block('base-package', 'yaml')}`],
  ])('queries are derived from names, in %s', async (_, document) => {
    const owners = (await load(folder, document)).getBean('ownerRepository');
    expect(names(await owners.findByLastName('Abel'))).toBe('Abel');
    const found = await owners.findByPetsNameContainingIgnoreCase('EX', PageRequest.of(0, 5));
    expect([names(found.content), found.totalElements]).toEqual(['Byron', 1]);
  });

  test('pages, specifications and examples find their owners', async () => {
    const owners = (await start()).getBean('ownerRepository');
    expect(names((await call(folder, 'paging.ts', owners)).content)).toBe('Grieg Byron Abel Bye');
    const { adults, count } = await call(folder, 'criteria.ts', owners);
    expect([names(adults), count]).toEqual(['Abel Byron', 1]);
  });

  test('a document gives a method its SQL, and another its relations', async () => {
    const path = 'src/repositories/owners.ts';
    const source = files[path].replace(/\}\n$/, 'olderThan(age: number): Promise<Owner[]> }');
    const context = await load(
      installed({ ...files, [path]: source }, '@mikro-orm'),
      ORM + page.block('<jpa:query'),
    );
    const owners = context.getBean('ownerRepository');
    expect(names(await owners.olderThan(30))).toBe('Byron Grieg');
    expect((await owners.findByLastName('Byron'))[0].pets[0].visits.getItems()).toHaveLength(1);
  });

  test('an abstract class has derived and declared queries', async () => {
    const context = await start();
    const pets = context.getBean('petRepository');
    expect(await pets.rename(await context.getBean('ownerRepository').findById(1), 'Max')).toBe(1);
    expect(await pets.findByName('Max')).toHaveLength(1);
  });

  test('a fragment implements its method, and is a bean', async () => {
    const context = await start('<jpa:repositories base-package="./src/fragments"/>');
    expect((await context.getBean('ownerRepository').oldest()).lastName).toBe('Byron');
    expect(context.containsBean('statisticsImpl')).toBe(true);
  });

  test('saving an order publishes its event', async () => {
    const context = await start(`${scan}<bean id="till" class="./till.ts"/>`);
    const order = new (await importFrom(folder, 'src/model/order.ts')).Order();
    order.pay();
    await context.getBean('orderRepository').save(order);
    expect(context.getBean('till').heard.map((event) => event.order.paid)).toEqual([true]);
  });
});
