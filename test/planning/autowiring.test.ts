import { join } from 'node:path';
import { ApplicationContext, XmlBeanDefinitionReader } from 'beanwire';
import { beansWith, codesOf, failure } from '../support/context.js';
import { project, xml } from '../support/project.js';

const FILES = {
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@api": ["./api/index.ts"] } } }',
  'api/index.ts': "export type { Store as Storage, Repository } from './store.js';",
  'api/store.ts': 'export interface Store { get(): string }\nexport interface Repository<T> { find(): T }',
  'stores.ts': `
    import type { Store, Repository } from './api/store.js';
    export class Memory implements Store { get() { return 'memory'; } }
    export class Ranked implements Store { constructor(readonly order: number) {} get() { return 'ranked ' + this.order; } getOrder() { return this.order; } }
    export class Double { get() { return 'double'; } }
    export class User { name = '' } export class Order { total = 0 }
    export class Users implements Repository<User> { find() { return new User(); } }
    export class Orders implements Repository<Order> { find() { return new Order(); } }`,
  'users.ts': `
    import type { ApplicationContext, Environment, ObjectProvider } from 'beanwire';
    import type { Storage, Repository } from '@api';
    import type { User, Order } from './stores.js';
    class Base { constructor(readonly store: Storage) {} }
    export class Single extends Base {}
    export class Optional { constructor(readonly nullable: Storage | null, readonly optional?: Storage, readonly size = 3) {} }
    export class Many { constructor(readonly list: readonly Storage[], readonly named: Record<string, Storage>) {} }
    export class Generic { constructor(readonly a: Repository<Order>, readonly b: Repository<User>) {} }
    export class Provided { constructor(readonly stores: ObjectProvider<Storage>) {} }
    export class Aware { constructor(readonly context: ApplicationContext, readonly environment: Environment) {} }`,
  'plain.js': `
    export class Plain { constructor(memory, absent = 'default') { Object.assign(this, { memory, absent }); } }
    export const makeStore = () => JSON.parse('{}', () => ({ get: () => 'untyped' }));
    export const makeOther = () => JSON.parse('{}');`,
};
const load = beansWith(FILES);
const user = (type) => `<bean id="user" class="./users.ts#${type}" autowire="constructor"/>`;
const MEMORY = '<bean id="memory" class="./stores.ts#Memory"/>';
const ranked = (order, more = '') =>
  `<bean id="r${order}" class="./stores.ts#Ranked" c:order="${order}">${more}</bean>`;
const wire = async (type, beans) => (await load(user(type) + beans)).getBean('user');

test('an interface is followed through a path alias, a re-export and an inherited constructor', async () => {
  expect((await wire('Single', `${MEMORY}<bean class="./stores.ts#Double"/>`)).store.get()).toBe('memory');
});

test('an explicit reference needs only the members', async () => {
  const context = await load(
    '<bean id="user" class="./users.ts#Single" c:store-ref="double"/><bean id="double" class="./stores.ts#Double"/>',
  );
  expect(context.getBean('user').store.get()).toBe('double');
});

test('type arguments are qualifiers', async () => {
  const { a, b } = await wire(
    'Generic',
    '<bean class="./stores.ts#Users"/><bean class="./stores.ts#Orders"/>',
  );
  expect([a.constructor.name, b.constructor.name]).toEqual(['Orders', 'Users']);
});

test('optional parameters may go without', async () => {
  expect(await wire('Optional', '')).toEqual({ nullable: null, optional: undefined, size: 3 });
});

test('an array follows getOrder, and a record the document', async () => {
  const { list, named } = await wire('Many', MEMORY + ranked(2) + ranked(1));
  expect(list.map((store) => store.get())).toEqual(['ranked 1', 'ranked 2', 'memory']);
  expect(Object.keys(named)).toEqual(['memory', 'r2', 'r1']);
});

test('ambiguity lists the candidates with their positions', async () => {
  const error = await failure(load(`${user('Single')}\n${MEMORY}\n${ranked(1)}`));
  expect(error.name).toBe('NoUniqueBeanDefinitionError');
  expect(error.message).toMatch(/Candidate 'memory' \(.*beans.xml:3\)\n {2}Candidate 'r1' \(.*beans.xml:4\)/);
});

test.each([
  `<bean id="user" class="./users.ts#Single"><constructor-arg><qualifier value="fast"/></constructor-arg></bean>${MEMORY}${ranked(1, '<qualifier value="fast"/>')}`,
  `beans:
    user: { class: ./users.ts#Single, constructor-args: [{ qualifier: fast }] }
    memory: { class: ./stores.ts#Memory }
    ranked: { class: ./stores.ts#Ranked, qualifier: fast, constructor-args: [1] }`,
])('a qualifier picks among candidates %#', async (body) => {
  expect((await load(body)).getBean('user').store.get()).toBe('ranked 1');
});

describe('an ObjectProvider', () => {
  test('fetches on every call', async () => {
    const { stores } = await wire('Provided', '<bean class="./stores.ts#Memory" scope="prototype"/>');
    expect(stores.getObject()).not.toBe(await stores.getObjectAsync());
  });

  test('lets there be none or many', async () => {
    const none = (await wire('Provided', '')).stores;
    expect([none.getIfAvailable(), [...none], await codesOf(none.getObject)]).toEqual([
      undefined,
      [],
      ['unsatisfied-dependency'],
    ]);
    const many = (await wire('Provided', MEMORY + ranked(1))).stores;
    expect([many.getIfUnique(), [...many].length, await codesOf(many.getObject)]).toEqual([
      undefined,
      2,
      ['ambiguous-dependency'],
    ]);
  });

  test('wraps an explicit reference', async () => {
    const context = await load(
      `<bean id="user" class="./users.ts#Provided" c:stores-ref="memory"/>${MEMORY}${ranked(1)}`,
    );
    expect(context.getBean('user').stores.getObject().get()).toBe('memory');
  });
});

test('the context and its environment can be autowired', async () => {
  const context = await load(user('Aware'));
  expect(context.getBean('user').context).toBe(context);
  expect(context.getBean('user').environment).toBe(context.getEnvironment());
});

test('an untyped parameter takes the bean of its name', async () => {
  const bean = (
    await load(`<bean id="user" class="./plain.js#Plain" autowire="constructor"/>${MEMORY}`)
  ).getBean('user');
  expect([bean.memory.get(), bean.absent]).toEqual(['memory', 'default']);
});

test('what an untyped factory makes is matched at run time', async () => {
  const factory = (name) => `<bean class="./plain.js" factory-method="${name}"/>`;
  expect((await wire('Single', factory('makeOther') + factory('makeStore'))).store.get()).toBe('untyped');
  expect(await codesOf(wire('Single', factory('makeOther')))).toEqual(['unsatisfied-dependency']);
});

test('a registered singleton is a candidate', async () => {
  const context = new ApplicationContext();
  new XmlBeanDefinitionReader(context).loadBeanDefinitions(
    join(project({ ...FILES, 'beans.xml': xml(user('Single')) }), 'beans.xml'),
  );
  context.registerSingleton('mine', { get: () => 'registered' });
  await context.refresh();
  expect(context.getBean('user').store.get()).toBe('registered');
});
