import { beansWith, codesOf, events, failure } from '../support/context.js';

describe('factory post-processors', () => {
  const load = beansWith({
    'parts.ts': `
      export class Box { size = 0; other?: Box; label = '' }
      export class Registrar {
        postProcessBeanDefinitionRegistry(registry) {
          registry.registerBeanDefinition('added', { class: Box, properties: { size: 1 } });
          registry.registerBeanDefinition('tuner', { class: Tuner });
        }
      }
      export class Tuner {
        async postProcessBeanFactory(factory) {
          await null;
          const box = factory.getBeanDefinition('box');
          factory.registerBeanDefinition('box', { ...box, scope: 'prototype', properties: { ...box.properties, size: '\${late}' } });
          factory.getEnvironment().getPropertySources().addLast({ name: 'late', getProperty: (key) => key === 'late' ? '9' : undefined });
        }
      }
      export class Idle { postProcessBeanFactory(factory) {} }`,
  });

  test('add and change definitions and properties, which mends what planning missed', async () => {
    const context = await load(
      '<bean id="box" class="./parts.ts#Box" p:other-ref="added" p:label="${late}"/><bean class="./parts.ts#Registrar"/>',
    );
    expect(context.getBean('box')).toMatchObject({ size: 9, label: '9', other: { size: 1 } });
    expect(context.isPrototype('box')).toBe(true);
  });

  test('what they leave unmended fails the load, at its position', async () => {
    const error = await failure(
      load(
        '<bean class="./parts.ts#Idle"/>\n<bean class="./parts.ts#Box" p:other-ref="none" lazy-init="true"/>',
      ),
    );
    expect(error).toMatchObject({ code: 'unknown-bean', position: { line: 3 } });
  });
});

describe('bean post-processors', () => {
  const load = beansWith({
    'parts.js': `
      export class Node { peer = null }
      export class Watcher {
        async postProcessBeforeInitialization(bean, name) { log('before', name); }
        postProcessBeforeDestruction(bean, name) { log('destroying', name); }
      }
      export class Wrapper { postProcessAfterInitialization = (bean) => ({ bean }); }
      export const untyped = () => Reflect.construct(Watcher, []);`,
  });

  test.each(['class="./parts.js#Watcher"', 'class="./parts.js" factory-method="untyped"'])(
    'may be async and return nothing: %s',
    async (maker) => {
      const context = await load(`<bean ${maker}/><bean id="a" class="./parts.js#Node"/>`);
      expect(context.getBean('a')).toEqual({ peer: null });
      await context.close();
      expect(events).toEqual(['before a', 'destroying a']);
    },
  );

  test('cannot replace a bean that its cycle already holds', async () => {
    const body = '<bean class="./parts.js#Wrapper"/><bean id="a" class="./parts.js#Node" p:peer-ref="a"/>';
    expect(await codesOf(load(body))).toEqual(['dependency-cycle']);
  });
});

describe('the Aware callbacks', () => {
  const load = beansWith({
    'hello.txt': 'hello',
    'parts.ts': `
      import type { Environment, ResourceLoader } from 'beanwire';
      export class Curious {
        setEnvironment(environment: Environment) { log(environment.getProperty('a')); }
        setResourceLoader(loader: ResourceLoader) { log(loader.getResource('hello.txt').getContentAsString()); }
        setMessageSource(messages) { log(messages.getMessage('none', [], 'fallback', 'en')); }
      }
      export class Deployment { setEnvironment(name: string) { log(name); } }`,
  });

  test('give the environment, resources and messages', async () => {
    await load('<bean class="./parts.ts#Curious"/>', { properties: { a: 'one' } });
    expect(events).toEqual(['one', 'hello', 'fallback']);
  });

  test('leave a plain property of the same name alone', async () => {
    await load(
      '<bean class="./parts.ts#Deployment"/><bean class="./parts.ts#Deployment" p:environment="live"/>',
    );
    expect(events).toEqual(['live']);
  });
});

describe("a user's namespace", () => {
  const HANDLER = `export default {
    schema: { properties: { clock: { properties: { id: {}, offset: {} }, required: ['offset'], additionalProperties: false }, lazy: {} } },
    parse: ({ attributes }) => ({ class: './clock.ts', properties: { offset: attributes.offset } }),
    decorate: (element, bean) => ({ ...bean, lazyInit: true }),
  };`;
  const load = beansWith({
    'package.json': '{ "type": "module", "beanwire": { "namespaces": { "urn:acme": "./handler.js" } } }',
    'handler.js': HANDLER,
    'clock.ts': 'export class Clock { offset = 0; other?: Clock; constructor() { log("new"); } }',
  });
  const inXml = (body, options) => load(body, options, 'xmlns:acme="urn:acme"');

  test('gives beans, values and decorations in XML and YAML', async () => {
    const contexts = [
      await inXml(
        '<acme:clock id="a" offset="1"/><bean id="b" class="./clock.ts"><acme:lazy/><property name="other"><acme:clock offset="2"/></property></bean>',
      ),
      await load(`namespaces: { acme: 'urn:acme' }
acme: { clock: { id: a, offset: 1 } }
beans:
  b: { class: ./clock.ts, acme:lazy: {}, properties: { other: { acme:clock: { offset: 2 } } } }`),
    ];
    expect(events).toEqual(['new', 'new']);
    for (const context of contexts)
      expect([context.getBean('a').offset, context.getBean('b').other.offset]).toEqual([1, 2]);
  });

  test('is checked by its schema, and its values keep their positions', async () => {
    expect((await failure(inXml('<acme:clock ofset="1"/>'))).message).toContain("Did you mean 'offset'?");
    expect(await failure(inXml('<acme:clock offset="x"/>'))).toMatchObject({
      code: 'invalid-value',
      position: { line: 2, column: 13 },
    });
  });

  test('can be given through the API', async () => {
    const context = await inXml('<acme:answer id="a"/>', {
      namespaces: { 'urn:acme': { parse: () => ({ value: 42 }) } },
    });
    expect(context.getBean('a')).toBe(42);
  });

  test('without a handler is a problem', async () => {
    expect(await codesOf(load('<x:y xmlns:x="urn:other"/>'))).toEqual(['unknown-namespace']);
  });
});
