import { join } from 'node:path';
import { aspectsOf } from '../../src/modules/aop/aspects.js';
import { events, open } from '../support/context.js';
import { project, xml } from '../support/project.js';

test('a module adds an advisor of its own, and gives attributes to one that a document declares', async () => {
  const folder = project({
    'app.ts': `
      export class Users { save(): void {} find(): void {} skip(): void {} }
      export class Tell { invoke(call: any): unknown { log(call.getAttributes()); return call.proceed(); } }`,
    'beans.xml': xml(
      `<acme:driven/>
      <bean id="users" class="./app.ts#Users"/><bean id="own" class="./app.ts#Tell"/><bean id="named" class="./app.ts#Tell"/>
      <aop:config><aop:advisor advice-ref="named" pointcut="bean(users)" order="2"/></aop:config>`,
      'xmlns:acme="urn:acme"',
    ),
  });
  const handler = {
    install({ position }, { registry }) {
      const aspects = aspectsOf(registry);
      const tagging =
        (tag, names) =>
        ({ member }) =>
          names.includes(member.name) && { kind: 'text', text: `${tag} ${member.name}`, position };
      registry.extensions.set('acme', {
        merged(planning) {
          aspects.addAdvisor(planning, {
            advice: { text: 'own', position },
            order: 1,
            select: tagging('own', ['save']),
          });
          aspects.narrowAdvice(planning, 'named', tagging('named', ['save', 'find']));
        },
      });
      return true;
    },
  };
  const users = (await open(join(folder, 'beans.xml'), { namespaces: { 'urn:acme': handler } })).getBean(
    'users',
  );
  for (const method of ['save', 'find', 'skip']) users[method]();
  expect(events).toEqual(['own save', 'named save', 'named find']);
});
