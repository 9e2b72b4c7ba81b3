import { TransactionTemplate } from 'beanwire/tx';
import { installed, load, typeErrors } from './examples.js';
import { importFrom } from './fragments.js';
import { describePage } from './support.js';

const FILES = {
  'src/model/pet.ts': `import { EntitySchema } from '@mikro-orm/core';
    import { Audited } from './audited.js';
    import { Owner } from './owner.js';
    export class Pet extends Audited { id!: number; name = ''; owner!: Owner; }
    const [date, text] = [{ type: 'Date', nullable: true }, { type: 'string', nullable: true }];
    export const PetSchema = new EntitySchema({ class: Pet, properties: {
      id: { type: 'number', primary: true }, name: text, owner: { kind: 'm:1', entity: () => Owner },
      created: { ...date }, modified: { ...date }, createdBy: { ...text }, modifiedBy: { ...text },
    } });`,
  'users.ts': `export class Users { name = 'ada'; getCurrentAuditor() { return this.name; } }`,
};
const BEANS = `<jpa:populator locations="data/*.json"/>
  <jpa:auditing auditor-aware-ref="users"/>
  <bean id="users" class="./users.ts"/>
  <bean id="moves" class="./src/moves.ts" autowire="constructor"/>
  <bean id="jdbc" class="beanwire/jdbc#JdbcTemplate" autowire="constructor"/>`;

describePage('docs/orm.md', (page) => {
  const files = page.files(
    'beans.xml',
    'beans.yaml',
    'src/model/owner.ts',
    'src/model/audited.ts',
    'src/moves.ts',
  );
  const folder = installed({ ...FILES, ...files, 'data/owners.json': page.block('_class') }, '@mikro-orm');
  const start = (document) =>
    load(folder, `<import resource="${document}"/>${BEANS}`, { properties: { 'db.url': 'sqlite::memory:' } });

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test.each(['beans.xml', 'beans.yaml'])(
    'a populated owner moves at the commit, with %s',
    async (document) => {
      const context = await start(document);
      const city = () => context.getBean('jdbc').queryForObject('SELECT city FROM owner');
      expect(await city()).toBe('London');
      await context.getBean('moves').move(1, 'Oslo');
      expect(await city()).toBe('Oslo');
    },
  );

  test('an entity inherits the audited fields', async () => {
    const context = await start('beans.xml');
    const [em, { Pet }] = [context.getBean('entityManager'), await importFrom(folder, 'src/model/pet.ts')];
    context.getBean('users').name = 'bob';
    await new TransactionTemplate(context.getBean('transactionManager')).execute(async () => {
      (await em.findOneOrFail(Pet, { name: 'Rex', owner: 1 })).name = 'Max';
    });
    const pet = await em.findOneOrFail(Pet, { name: 'Max' });
    expect([pet.createdBy, pet.modifiedBy, pet.created <= pet.modified]).toEqual(['ada', 'bob', true]);
  });
});
