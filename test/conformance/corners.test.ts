// Corners that the recorded cases leave out, each loaded from documents and from a compiled module.
import { join } from 'node:path';
import { loadContext } from 'beanwire';
import { check } from '../../src/check/check.js';
import { compiled } from '../support/compiled.js';
import { codesOf, failure } from '../support/context.js';
import { project, xml } from '../support/project.js';
import { CLASSES } from './cases.js';

const LOG = Symbol.for('beanwire.conformance.log');
const CONFIG = 'org.springframework.beans.factory.config';
const PLACEHOLDERS = '<context:property-placeholder location="a.properties"/>';

const tracked = (name, more = '') => `<bean id="${name}" class="fixture.Tracked" c:name="${name}" ${more}/>`;
const logged = () => globalThis[LOG].splice(0).join(', ');
const opened = [];

beforeEach(() => void (globalThis[LOG] = []));
afterEach(() => Promise.all(opened.splice(0).map((context) => context.close())));

function documents(body, { files, attributes } = {}) {
  const folder = project({ 'beans.xml': xml(body, attributes), ...files });
  return [[join(folder, 'beans.xml')], { classpath: [CLASSES, folder] }];
}

const FORMS = {
  loaded: loadContext,
  compiled: async (files, options) => (await compiled(files, options)).createContext(),
};

describe.each(Object.keys(FORMS))('%s', (form) => {
  async function load(body, surroundings) {
    const context = await FORMS[form](...documents(body, surroundings));
    opened.push(context);
    return context;
  }
  const withProperties = (body, text) => load(body, { files: { 'a.properties': text } });

  test('default-lazy-init reaches util: elements', async () => {
    const context = await load(`<util:list id="list">${tracked('member')}</util:list>`, {
      attributes: 'default-lazy-init="true"',
    });
    expect(logged()).toBe('');
    context.getBean('list');
    expect(logged()).toBe('new member');
  });

  test('c: attributes are taken in the order of their names', async () => {
    await load(`<bean class="fixture.Pair" c:second-ref="b" c:first-ref="a"/>${tracked('b')}${tracked('a')}`);
    expect(logged()).toBe('new a, new b');
  });

  test('an inner bean goes by its id, numbered if that is taken', async () => {
    const context = await load(`
      <bean class="fixture.WrappingPostProcessor" c:target="in"/>
      <bean id="m" class="fixture.Address"/>
      <bean id="pair" class="fixture.Pair">
        <constructor-arg><bean id="in" class="fixture.Address"/></constructor-arg>
        <constructor-arg><bean id="m" class="fixture.Managed" c:name="x"/></constructor-arg>
      </bean>`);
    expect(context.getBean('pair').first.first).toBe('in');
    expect(logged()).toContain('x.setBeanName m#1,');
  });

  test('indexed arguments are built first, then the others as written, however often', async () => {
    const context = await load(`
      ${tracked('a', 'scope="prototype"')} ${tracked('b', 'scope="prototype"')}
      <bean id="indexed" class="fixture.Pair" scope="prototype">
        <constructor-arg ref="a"/><constructor-arg index="1" ref="b"/>
      </bean>
      <bean id="named" class="fixture.Pair" scope="prototype">
        <constructor-arg name="second" ref="b"/><constructor-arg name="first" ref="a"/>
      </bean>`);
    for (const name of ['indexed', 'named']) {
      for (let count = 0; count < 60; count++) {
        const { first, second } = context.getBean(name);
        expect([first.name, second.name, logged()]).toEqual(['a', 'b', 'new b, new a']);
      }
    }
  });

  test('a life cycle starts the others in the order that it refers to them', async () => {
    await load(`
      <bean class="fixture.PhasedService" c:name="a" c:phase="0" depends-on="c,b"/>
      <bean id="b" class="fixture.Service" c:name="b"/><bean id="c" class="fixture.Service" c:name="c"/>`);
    expect(logged()).toBe('c.start, b.start, a.start');
  });

  test('a depends-on bean may refer back through a property, but not through its constructor', async () => {
    const a = tracked('a', 'depends-on="b" destroy-method="cleanup"');
    const context = await load(a + tracked('b', 'p:dependency-ref="a" destroy-method="cleanup"'));
    expect(context.getBean('b').dependency).toBe(context.getBean('a'));
    await context.close();
    expect(logged()).toBe('new b, new a, b.setDependency, a.cleanup, b.cleanup');
    const b = '<bean id="b" class="fixture.Pair" c:first-ref="a" c:second="x"/>';
    expect(await codesOf(load(a + b))).toEqual(['dependency-cycle']);
  });

  test('the first anonymous bean goes by its class, and abstract beans answer questions', async () => {
    const context = await load(`
      <bean class="fixture.Address" p:city="one"/><bean class="fixture.Address" p:city="two"/>
      <alias name="fixture.Address" alias="home"/>
      <bean id="person" class="fixture.Person" p:address-ref="fixture.Address"/>
      <bean id="a" abstract="true"/><bean id="p" abstract="true" scope="prototype"/>`);
    expect(context.getBean('person').address.city).toBe('one');
    expect(context.getBean('fixture.Address')).toBe(context.getBean('home'));
    const answers = ['a', 'p'].flatMap((name) => [context.isSingleton(name), context.isPrototype(name)]);
    expect([...answers, context.containsBean('&a')]).toEqual([true, false, false, true, false]);
  });

  test('an autowired util: collection is converted', async () => {
    const context = await load(`
      <util:list id="list"><value>#{'text'}</value></util:list>
      <bean id="w" class="fixture.Warehouse" autowire="byType" lazy-init="true"/>`);
    expect(await codesOf(() => context.getBean('w'))).toEqual(['invalid-value']);
  });

  test("an invoked method's result is a product, and its arguments may be a list bean", async () => {
    const invoke = (id, method, args) =>
      `<bean id="${id}" class="${CONFIG}.MethodInvokingFactoryBean" p:staticMethod="fixture.Factory.${method}" ${args}/>`;
    const context = await load(
      `<bean class="fixture.TracingPostProcessor" c:name="pp"/><bean class="fixture.Address"/>
      <util:list id="list"><value>h</value><value>#{400 + 43}</value></util:list>
      ${invoke('t', 'tracked', 'p:arguments="x"')} ${invoke('p', 'person', 'p:arguments="y"')}
      ${invoke('e', 'endpoint', 'p:arguments-ref="list"')}`,
      { attributes: 'default-init-method="init" default-destroy-method="cleanup" default-autowire="byType"' },
    );
    expect(context.getBean('p').address).toBeUndefined();
    expect(context.getBean('e')).toMatchObject({ host: 'h', port: 443 });
    await context.close();
    expect(logged()).toBe('new x, pp after x, Factory.person y');
  });

  test.each([
    '<bean id="s" class="fixture.MemoryStore"/><bean class="fixture.Shop" p:store-ref="s"/>',
    '<bean id="s" class="fixture.MemoryStore"/><bean class="fixture.Shop" autowire="byType"/>',
    '<bean id="s" class="fixture.MemoryStore"/><bean class="fixture.Warehouse" autowire="byType"/>',
    '<bean class="fixture.Shop"><property name="store"><bean id="s" class="fixture.MemoryStore"/></property></bean>',
  ])('a replaced bean must suit its place: %s', async (beans) => {
    const error = await failure(load(`<bean class="fixture.WrappingPostProcessor" c:target="s"/>${beans}`));
    expect(error.code).toBe('type-mismatch');
    expect(error.message).toContain("a post-processor replaced with something that lacks 'describe'");
  });

  test('a property path into a prototype is followed anew', async () => {
    const context = await load(`
      <bean id="p" class="fixture.Person" scope="prototype">
        <property name="address"><bean class="fixture.Address"/></property>
      </bean>
      <util:property-path id="x" path="p.address"/>`);
    expect(context.getBean('x')).not.toBe(context.getBean('x'));
  });

  test('null-value and trim-values act on all text', async () => {
    const context = await load(`
      <context:property-placeholder null-value="NULL" trim-values="true"/>
      <bean id="v" class="fixture.Values" p:text="  x " p:anything=" NULL"/>`);
    expect(context.getBean('v')).toMatchObject({ text: 'x', anything: null });
  });

  test('scopes, classes and locations may be given in the other ways that Spring takes', async () => {
    const context = await withProperties(
      `<bean class="${CONFIG}.CustomScopeConfigurer">
        <property name="scopes"><map><entry key="talk" value="fixture.MapScope"/></map></property>
      </bean>
      <util:list id="files"><value>#{'a' + '.properties'}</value></util:list>
      <bean class="${CONFIG}.PropertyPlaceholderConfigurer" p:locations-ref="files"/>
      <bean id="a" class="#{'fixture.' + 'Address'}" scope="talk" p:city="\${city}"/>`,
      'city=Porto',
    );
    expect(context.getBean('a').city).toBe('Porto');
    expect(context.getBean('a')).toBe(context.getBean('a'));
  });

  test('an expression has getters for fields and a view of the factory, and no more', async () => {
    const reading = (id, expression) =>
      `<bean id="${id}" class="fixture.Values" lazy-init="true" p:anything="#{${expression}}"/>`;
    const forbidden = [
      'beanFactory.container',
      'beanFactory.constructor',
      'beanFactory.getBean.constructor',
      'beanFactory.destroySingletons()',
      'p.getConstructor()',
      '#root.getConstructor()',
    ];
    const context = await load(`
      <bean id="p" class="fixture.Person" p:name="Ada" p:active="true"/>
      ${reading('v', "{p.getName(), p.isActive(), beanFactory.getBean('p').name, containsObject('p'), containsObject('q')}")}
      ${forbidden.map((expression, index) => reading(`f${index}`, expression)).join('')}`);
    expect(context.getBean('v').anything).toEqual(['Ada', true, 'Ada', true, false]);
    for (const index of forbidden.keys())
      expect(await codesOf(() => context.getBean(`f${index}`))).toEqual(['expression-failed']);
  });

  test('the owner of an inner bean is a candidate for it', async () => {
    const context = await load(`
      <bean id="p" class="fixture.Person" primary="true">
        <property name="spouse"><bean class="fixture.Person" autowire="byType"/></property>
      </bean>
      <bean class="fixture.Person"/>`);
    expect(context.getBean('p').spouse.spouse).toBe(context.getBean('p'));
  });

  test('a placeholder may name the bean of a provider, and make members of a set equal', async () => {
    const context = await withProperties(
      `${PLACEHOLDERS}<bean id="c" class="fixture.Counter" scope="prototype"/>
      <bean id="made" class="${CONFIG}.ObjectFactoryCreatingFactoryBean">
        <property name="targetBeanName"><idref bean="\${name}"/></property>
      </bean>
      <bean id="one" class="fixture.Client" p:provider-ref="\${name}"/>
      <bean id="two" class="fixture.Client" p:provider-ref="made"/>
      <bean id="bag" class="fixture.Bag">
        <property name="names"><set><value>\${name}</value><value>c</value></set></property>
      </bean>`,
      'name=c',
    );
    expect(['one', 'two'].map((name) => context.getBean(name).tickProvided())).toEqual([1, 1]);
    expect(context.getBean('bag').names).toEqual(['c']);
  });

  test.each([
    [
      'unknown-bean',
      '<bean class="fixture.Values"><property name="text"><idref bean="${name}"/></property></bean>',
    ],
    ['unknown-bean', '<bean class="fixture.Values" lazy-init="true" p:anything-ref="${name}"/>'],
    ['unresolved-placeholder', '<bean id="a" class="fixture.Values" abstract="true" p:text="${unset}"/>'],
  ])('%s fails the start: %s', async (code, bean) => {
    expect(await codesOf(withProperties(PLACEHOLDERS + bean, 'name=nobody'))).toEqual([code]);
  });
});

test('check finds what cannot suit its place, and passes what may', () => {
  const lines = [
    ['', '<bean id="a" class="fixture.Address"/><bean id="p" class="fixture.Person"/>'],
    [
      '',
      '<util:list id="texts"><value>a</value></util:list><util:list id="beans"><ref bean="a"/></util:list>',
    ],
    ['', '<util:map id="map"><entry key="k" value="v"/></util:map>'],
    ['', '<bean class="fixture.Bag" p:names-ref="texts" p:items-ref="beans" p:labels-ref="map"/>'],
    ['', `<bean class="fixture.Values" p:text="#{p.name + map.k + (true ? '' : p.other)}"/>`],
    ['invalid-value', '<bean class="fixture.Bag" p:numbers-ref="texts"/>'],
    ['invalid-value', '<bean class="fixture.Bag" p:scores-ref="map"/>'],
    ['type-mismatch', '<bean class="fixture.Bag" p:people-ref="beans"/>'],
    ['unknown-property', '<bean class="fixture.Values" p:text="#{p.nmae}"/>'],
    ['expression-failed', '<bean class="#{p.name}"/>'],
    [
      'type-mismatch',
      '<bean class="fixture.Endpoint" c:port="1" c:secure="true"><constructor-arg index="0" type="int" value="1"/></bean>',
    ],
  ];
  const { problems } = check(...documents(lines.map(([, line]) => line).join('\n')));
  const found = problems.map(({ code, position }) => [position.line - 2, code]).sort(([a], [b]) => a - b);
  expect(found).toEqual(lines.flatMap(([code], index) => (code ? [[index, code]] : [])));
});

test('thousands of candidates each get the primary one', async () => {
  const caches = Array.from(
    { length: 3000 },
    (_, index) => `<bean id="c${index}" class="fixture.CachingStore" autowire="byType"/>`,
  );
  const context = await loadContext(
    ...documents(`${caches.join('')}<bean id="main" class="fixture.MemoryStore" primary="true"/>`),
  );
  opened.push(context);
  expect(context.getBean('c2999').delegate).toBe(context.getBean('main'));
});

test('compiling refuses a secret override, and takes a placeholder for it', async () => {
  const overridden = (line) =>
    documents('<context:property-override location="o.properties"/><bean id="v" class="./db.ts"/>', {
      files: { 'o.properties': line, 'db.ts': 'export class Db { password?: string }' },
    });
  const error = await failure(compiled(...overridden('v.password=Hunter22x')));
  expect(error.code).toBe('not-compilable');
  expect(error.message).not.toContain('Hunter22x');
  const { createContext } = await compiled(...overridden('v.password=${db.password}'));
  const context = await createContext({ properties: { 'db.password': 'late' } });
  opened.push(context);
  expect(context.getBean('v').password).toBe('late');
});

test("compiling refuses a placeholder that is inherited from the parent context's definition", async () => {
  async function child(body) {
    const parent = xml('<bean id="t" class="fixture.Values" abstract="true" p:text="${y}"/>');
    const [files, options] = documents(body, { files: { 'parent.xml': parent } });
    return compiled(files, { ...options, parents: [join(options.classpath[1], 'parent.xml')] });
  }
  expect(await codesOf(child('<bean parent="t"/>'))).toEqual(['not-compilable']);
  expect((await child('<bean parent="t" p:text="${own}"/>')).source).toContain('${own}');
});

test('a key for a read-only field is not lost in silence', () => {
  const files = { 'settings.ts': 'export class Settings { constructor(readonly size: number = 1) {} }' };
  const [paths] = documents('<bean class="./settings.ts"><context:bind prefix="app"/></bean>', { files });
  expect(check(paths, { properties: { 'app.size': 3 } }).problems).toMatchObject([
    { code: 'unknown-property', severity: 'warning' },
  ]);
});
