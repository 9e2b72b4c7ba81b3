import { moduleContender } from '../contenders/wiring.js';
import { expectEqual } from '../harness/errors.js';
import { LOADS, throughputReport } from '../harness/throughput.js';

const OWNER = `import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';

const { EntitySchema } = createRequire(realpathSync('node_modules/beanwire/package.json'))('@mikro-orm/core');

export class Owner {}
export const OwnerSchema = new EntitySchema({
  class: Owner,
  properties: { id: { type: 'number', primary: true }, lastName: { type: 'string' }, age: { type: 'number' } },
});
`;

const OWNERS = `import type { JpaRepository } from 'beanwire/jpa';
import type { Owner } from './owner.js';

export interface Owners extends JpaRepository<Owner, number> {
  findByLastName(lastName: string): Promise<Owner[]>;
}
`;

const DOCUMENT = `<beans xmlns:jdbc="http://www.springframework.org/schema/jdbc" xmlns:jpa="http://www.springframework.org/schema/jpa">
  <jdbc:data-source url="\${url}" pool-size="10"/>
  <jpa:entity-manager-factory entities="./owner.js"/>
  <jpa:repositories base-package="./owners.ts"/>
</beans>
`;

const BY_HAND = `import { Owner, OwnerSchema } from './owner.js';
export async function open(clientUrl, require) {
  const orm = await require('@mikro-orm/postgresql').MikroORM.init({ clientUrl, entities: [OwnerSchema], pool: { max: 10 } });
  return { find: (lastName) => orm.em.fork().find(Owner, { lastName }), close: () => orm.close() };
}`;

const DECLARED = `import { loadContext } from 'beanwire';
export async function open(url) {
  const context = await loadContext(['beans.xml'], { properties: { url } });
  const owners = context.getBean('owners');
  return { find: (lastName) => owners.findByLastName(lastName), close: () => context.close() };
}`;

export const repositories = {
  name: 'repositories',
  method:
    'Queries a second on a local PostgreSQL, each for five of 1,000 rows: a derived `findByLastName`, and ' +
    '`em.fork().find(Owner, { lastName })` on a MikroORM that has its own pool.',
  rounds: 9,

  setUp: () => ({
    files: { 'owner.js': OWNER, 'owners.ts': OWNERS, 'beans.xml': DOCUMENT },
    contenders: LOADS.flatMap((parameters) =>
      [
        moduleContender({ name: 'mikro-orm', role: 'baseline' }, [BY_HAND]),
        moduleContender({ name: 'beanwire-xml', role: 'ours' }, [DECLARED]),
      ].map((contender) => ({ ...contender, parameters })),
    ),
  }),

  command: ({ entry, parameters }) => ['finds.js', entry, String(parameters.clients)],

  sample(output) {
    const { perSecond, finds, found } = output.json();
    expectEqual('the number of owners found', found, finds * 5);
    return { perSecond };
  },

  report: (results) => throughputReport(results, { unit: 'Queries', library: 'MikroORM' }),
};
