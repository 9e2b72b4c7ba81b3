import { join } from 'node:path';
import {
  ApplicationContext,
  BeanCreationError,
  BeansError,
  DefaultListableBeanFactory,
  NoSuchBeanDefinitionError,
  NoUniqueBeanDefinitionError,
  XmlBeanDefinitionReader,
  YamlBeanDefinitionReader,
} from 'beanwire';
import { beansWith, events, failure } from '../support/context.js';
import { project, xml } from '../support/project.js';

class Clock {
  constructor(zone) {
    this.zone = zone;
  }
  stop() {
    events.push(`stop ${this.zone}`);
  }
}
class Alarm {
  constructor(clock) {
    this.clock = clock;
  }
}

describe('a bare factory', () => {
  test('reads both formats, and builds on demand without awaiting', async () => {
    const folder = project({
      'package.json': '{}',
      'box.js': 'exports.Box = class { size = 0; other = null; end() { log("end", this.size); } };',
      'a.xml': xml('<bean id="a" class="./box.js#Box" p:size="1" p:other-ref="b" destroy-method="end"/>'),
      'b.yaml': 'beans: { b: { class: ./box.js#Box, destroy-method: end, properties: { size: 2 } } }',
    });
    const factory = new DefaultListableBeanFactory();
    expect(new XmlBeanDefinitionReader(factory).loadBeanDefinitions(join(folder, 'a.xml'))).toBe(1);
    expect(new YamlBeanDefinitionReader(factory).loadBeanDefinitions(join(folder, '*.yaml'))).toBe(1);
    expect(factory.getBeanDefinitionNames()).toEqual(['a', 'b']);
    expect(factory.getBean('a').other.size).toBe(2);
    await factory.destroySingletons();
    expect(events).toEqual(['end 1', 'end 2']);
  });

  test('takes definitions, singletons and aliases from code', async () => {
    const factory = new DefaultListableBeanFactory({ properties: { zone: 'CET' } });
    factory.registerBeanDefinition('alarm', {
      class: Alarm,
      scope: 'prototype',
      constructorArgs: [{ ref: 'time' }],
    });
    factory.registerBeanDefinition('clock', {
      class: Clock,
      constructorArgs: ['${zone}'],
      properties: { offset: 1, tags: { set: ['a'] } },
    });
    factory.registerAlias('clock', 'time');
    factory.registerSingleton('answer', 42);
    await factory.preInstantiateSingletons();
    expect(factory.getBean(Alarm).clock).toEqual({ zone: 'CET', offset: 1, tags: new Set(['a']) });
    expect([factory.getBean('answer'), factory.getType('time'), factory.isPrototype('alarm')]).toEqual([
      42,
      Clock,
      true,
    ]);
  });

  test('replacing a definition destroys its singleton and rebuilds its dependants', () => {
    const factory = new DefaultListableBeanFactory();
    factory.registerBeanDefinition('clock', {
      class: Clock,
      constructorArgs: ['old'],
      destroyMethod: 'stop',
    });
    factory.registerBeanDefinition('alarm', { class: Alarm, constructorArgs: [{ ref: 'clock' }] });
    expect(factory.getBean('alarm').clock.zone).toBe('old');
    factory.registerBeanDefinition('clock', {
      ...factory.getBeanDefinition('clock'),
      constructorArgs: ['new'],
    });
    expect([factory.getBean('alarm').clock.zone, events]).toEqual(['new', ['stop old']]);
  });

  test('a mistake in a definition from code is named', async () => {
    const factory = new DefaultListableBeanFactory();
    expect((await failure(() => factory.registerBeanDefinition('a', { clas: Clock }))).message).toContain(
      "Did you mean 'class'?",
    );
    expect(
      (await failure(() => factory.registerBeanDefinition('a', { properties: { b: new Date() } }))).message,
    ).toContain('{ instance: … }');
  });
});

describe('getBean by class', () => {
  function factoryWith(definitions, options) {
    const factory = new DefaultListableBeanFactory(options);
    for (const [name, definition] of Object.entries(definitions))
      factory.registerBeanDefinition(name, definition);
    return factory;
  }

  test('prefers the primary bean, finds subclasses, and asks the parent', () => {
    const parent = factoryWith({ a: { class: Clock }, b: { class: class extends Clock {}, primary: true } });
    expect(factoryWith({}, { parent }).getBean(Clock)).toBe(parent.getBean('b'));
    expect([...parent.getBeansOfType(Clock).keys()]).toEqual(['a', 'b']);
  });

  test('fails for none, several, or the wrong class', async () => {
    const factory = factoryWith({ a: { class: Clock }, b: { class: Clock } });
    expect(await failure(() => factory.getBean(Alarm))).toBeInstanceOf(NoSuchBeanDefinitionError);
    expect(await failure(() => factory.getBean(Clock))).toBeInstanceOf(NoUniqueBeanDefinitionError);
    expect((await failure(() => factory.getBean('a', Alarm))).name).toBe('BeanNotOfRequiredTypeError');
  });

  test('finds what a lazy factory is declared to make', async () => {
    const context = await beansWith({
      'a.ts': 'export class A {} export function make(): A { return new A(); }',
    })(`
      <bean id="made" class="./a.ts" factory-method="make" lazy-init="true"/><util:constant id="type" static-field="./a.ts#A"/>`);
    expect(context.getBean(context.getBean('type'))).toBe(context.getBean('made'));
  });
});

describe('errors', () => {
  const load = beansWith({
    'a.ts':
      'export class A { size = 0; constructor(readonly next?: A) {} boom() { throw new RangeError("boom"); } }',
  });

  test('carry a code, a position, the path and the cause', async () => {
    const error = await failure(
      load('<bean id="a" class="./a.ts" c:next-ref="b"/>\n<bean id="b" class="./a.ts" init-method="boom"/>'),
    );
    expect(error).toBeInstanceOf(BeanCreationError);
    expect(error).toMatchObject({
      code: 'creation-failed',
      position: { line: 3, column: 29 },
      cause: { message: 'boom' },
    });
    expect(error.problems[0]).toMatchObject({ bean: 'b', path: ['a', 'b'] });
  });

  test('hold every problem, from reading and from planning, even of lazy beans', async () => {
    const error = await failure(
      load(`
      <bean id="a" class="./a.ts" lazy-inti="true"/>
      <bean id="b" class="./a.ts" scope="prototype" p:size="big" c:next-ref="c"/>
      <bean id="c" class="./a.ts" lazy-init="true" p:sise="1"/>`),
    );
    expect(error).toBeInstanceOf(BeansError);
    expect(error.problems.map(({ code }) => code)).toEqual(['schema', 'invalid-value', 'unknown-property']);
    expect(error.problems[2].path).toEqual(['b', 'c']);
  });

  test('a context is usable only between its refresh and its close', async () => {
    const context = new ApplicationContext();
    context.registerSingleton('a', 1);
    expect((await failure(() => context.getBean('a'))).message).toContain('not been refreshed');
    await context.refresh();
    expect([context.getBean('a'), context.isActive()]).toEqual([1, true]);
    expect((await failure(context.refresh())).code).toBe('inactive-context');
    await context[Symbol.asyncDispose]();
    expect((await failure(() => context.getBean('a'))).message).toContain('closed');
  });
});
