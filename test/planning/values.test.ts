import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beansWith, codesOf, failure, open } from '../support/context.js';
import { project, xml } from '../support/project.js';

const FILES = {
  'parts.ts': `
    import { EventEmitter } from 'node:events';
    import type { DataSize, Duration, Resource } from 'beanwire';
    export class Typed {
      version = ''; big = 0n; when?: Date; url?: URL; pattern?: RegExp; mode: 'on' | 'off' = 'off';
      wait: Duration = 0; size: DataSize = 0; anything: unknown; either: string | number = ''; count = 0;
      file?: Resource; files: Resource[] = []; price?: Money; settings: Record<string, unknown> = {};
      private hidden = 0; readonly fixed = 0;
    }
    export interface Options { host: string; port?: number; tls?: { verify: boolean } }
    export class Client { constructor(readonly options: Options) {} }
    export class Money { constructor(readonly cents: number) {} }
    export class MoneyConverter { convert(text: string): Money { return new Money(Number(text.slice(1)) * 100); } }
    export class Overloaded {
      readonly args: unknown[];
      constructor(port: number); constructor(host: string, port: number);
      constructor(...args: unknown[]) { this.args = args; }
    }
    export class Server {
      readonly options: unknown;
      constructor(options: { http2: true; port: string }); constructor(options: { port: number });
      constructor(options: unknown) { this.options = options; }
    }
    export class Registry { constructor(readonly type: typeof Money) {} }
    export class Bus extends EventEmitter { topic = '' }
    export function* sizes() { yield '1'; yield '2'; }
    export class Sum { constructor(readonly terms: Iterable<number>) {} }
    export const LIMIT = 7;`,
  'data/a.txt': '\ufeffalpha',
  'data/b.txt': 'beta',
};
const load = beansWith(FILES);
const typed = async (attributes, body = '') =>
  (await load(`<bean id="it" class="./parts.ts#Typed" ${attributes}>${body}</bean>`)).getBean('it');
const typedYaml = async (properties) =>
  (await load(`beans:\n  it: { class: ./parts.ts#Typed, properties: { ${properties} } }`)).getBean('it');

test('literals follow the declared types', async () => {
  const bean = await typed(
    'p:big="9007199254740993" p:when="2026-01-02T03:04:05Z" p:url="https://example.org/" p:pattern="/a/i" p:mode="on" p:wait="1m30s" p:size="2KB"',
  );
  expect(bean).toMatchObject({
    big: 9007199254740993n,
    when: new Date(1767323045000),
    pattern: /a/i,
    mode: 'on',
    wait: 90_000,
    size: 2048,
  });
  expect(bean.url.host).toBe('example.org');
});

test('a YAML scalar keeps its text for a string, and its YAML type where nothing is declared', async () => {
  expect(
    await typedYaml('version: 1.10, either: 5, anything: [0123, 1.10, true, "7", no, null]'),
  ).toMatchObject({
    version: '1.10',
    either: 5,
    anything: [123, 1.1, true, '7', 'no', null],
  });
});

test("YAML's null turns a default callback off", async () => {
  const context = await load(`default-init-method: removeAllListeners
beans: { it: { class: ./parts.ts#Bus, init-method: null, destroy-method: ~ } }`);
  expect(context.getBeanFactory().getBeanDefinition('it')).toMatchObject({
    initMethod: '',
    destroyMethod: '',
  });
});

test('a generator gives its items where a collection is wanted', async () => {
  const context = await load(
    '<bean id="sizes" class="./parts.ts" factory-method="sizes"/><bean id="it" class="./parts.ts#Sum" c:terms-ref="sizes"/>',
  );
  expect(context.getBean('it').terms).toEqual([1, 2]);
});

test('each prototype gets its own mutable values', async () => {
  const context = await load(
    '<bean id="it" class="./parts.ts#Typed" scope="prototype" p:when="2026-01-02"/>',
  );
  expect(context.getBean('it').when).not.toBe(context.getBean('it').when);
});

test.each(['p:count="9007199254740993"', 'p:count=""', 'p:mode="maybe"', 'p:when="2026-02-30"'])(
  '%s does not convert',
  async (attribute) => {
    expect(await codesOf(typed(attribute))).toEqual(['invalid-value']);
  },
);

test.each(['hidden', 'fixed'])('the field %s is not writable', async (name) => {
  expect(await codesOf(typed(`p:${name}="1"`))).toEqual(['unknown-property']);
});

test('an object takes the types of its interface, and is checked against it', async () => {
  const client = (fields) =>
    load(`beans:\n  it: { class: ./parts.ts#Client, constructor-args: [{ object: { ${fields} } }] }`);
  const context = await client('host: 1, port: "80", tls: { object: { verify: "no" } }');
  expect(context.getBean('it').options).toEqual({ host: '1', port: 80, tls: { verify: false } });
  expect((await failure(client('host: a, prot: 1'))).message).toContain("Did you mean 'port'?");
  expect((await failure(client('port: 1'))).message).toContain("lacks 'host'");
});

test('the arguments choose among overloads', async () => {
  const context = await load(
    'beans:\n  a: { class: ./parts.ts#Overloaded, constructor-args: ["1"] }\n  b: { class: ./parts.ts#Overloaded, constructor-args: [1, "2"] }',
  );
  expect([context.getBean('a').args, context.getBean('b').args]).toEqual([[1], ['1', 2]]);
});

test('the keys of an object choose among overloads', async () => {
  const context = await load(
    'beans:\n  it: { class: ./parts.ts#Server, constructor-args: [{ object: { port: "80" } }] }',
  );
  expect(context.getBean('it').options).toEqual({ port: 80 });
});

test('a class reference gives the class where one is wanted', async () => {
  const context = await load('<bean id="it" class="./parts.ts#Registry" c:type="./parts.ts#Money"/>');
  expect(context.getBean('it').type.name).toBe('Money');
});

test('a subclass of EventEmitter is checked like any class', async () => {
  expect(
    await codesOf(
      load(
        '<bean class="./parts.ts#Bus" p:topik="a"/><bean class="./parts.ts#Bus" p:maxListeners="3" destroy-method="removeAllListeners"/>',
      ),
    ),
  ).toEqual(['unknown-property']);
});

test('a name cannot start a line of a message', async () => {
  expect((await failure(load('<bean id="a&#10;::error::b" class="./none.js"/>'))).message).not.toMatch(
    /^::/m,
  );
});

test('a path becomes a Resource, relative to the document', async () => {
  const { file, files } = await typed('p:file="data/a.txt" p:files="classpath:data/*.txt"');
  expect([file.getContentAsString(), file.createRelative('none').exists()]).toEqual(['alpha', false]);
  expect(files.map((each) => each.getFilename())).toEqual(['a.txt', 'b.txt']);
});

test("a user's converter is picked by its return type", async () => {
  const context = await load(`<bean id="it" class="./parts.ts#Typed" p:price="€3"/>
    <bean id="conversionService" class="org.springframework.context.support.ConversionServiceFactoryBean">
      <property name="converters"><set><bean class="./parts.ts#MoneyConverter"/></set></property>
    </bean>`);
  expect(context.getBean('it').price.cents).toBe(300);
});

test('util:constant reads an export, or a constant of Java', async () => {
  const constant = (name, field) =>
    `<property name="${name}"><util:constant static-field="${field}"/></property>`;
  const bean = await typed(
    '',
    constant('count', './parts.ts#LIMIT') + constant('anything', 'java.lang.Integer.MAX_VALUE'),
  );
  expect(bean).toMatchObject({ count: 7, anything: 2147483647 });
});

test('a Spring class without an equivalent says so', async () => {
  expect((await failure(load('<bean class="org.springframework.jndi.JndiTemplate"/>'))).message).toContain(
    'no equivalent',
  );
});

test('one whose work an element does names that', async () => {
  const error = await failure(load('<bean class="org.springframework.mail.javamail.JavaMailSenderImpl"/>'));
  expect(error.message).toContain('Write <mail:sender/> in its place.');
});

test("Spring's SimpleMailMessage stands for ours", async () => {
  const context = await load(
    '<bean id="it" class="org.springframework.mail.SimpleMailMessage" p:subject="Hello"/>',
  );
  expect(context.getBean('it').subject).toBe('Hello');
});

test.each(['amqp://me:12/hunter2@host', 'redis:/me:hunter2@host'])(
  'a code frame hides the password in %s',
  async (url) => {
    expect((await failure(load(`<bean class="./none.js" c:_0="${url}"/>`))).message).not.toContain('hunter2');
  },
);

describe('prototypes are out of reach', () => {
  test.each([
    '__proto__.polluted',
    'constructor.prototype.polluted',
    'settings.__proto__.polluted',
    'settings[__proto__][polluted]',
    'settings.toString.polluted',
  ])('of the path %s', async (path) => {
    const error = await failure(typed('', `<property name="${path}" value="1"/>`));
    expect([error.position.line, {}.polluted, {}.toString.polluted]).toEqual([2, undefined, undefined]);
  });

  test('of keys and bean names', async () => {
    const context = await load(`beans:
      __proto__: { class: ./parts.ts#Typed, properties: { anything: { object: { __proto__: { object: { polluted: 1 } }, constructor: 2 } } } }`);
    const { anything } = context.getBean('__proto__');
    expect([Object.keys(anything), anything.polluted, context.containsBean('constructor')]).toEqual([
      ['__proto__', 'constructor'],
      undefined,
      false,
    ]);
  });
});

describe('imports', () => {
  const bean = (id) => `<bean id="${id}" class="java.lang.String" c:_0="${id}"/>`;

  test('cross formats, take file: URLs, and read a file once', async () => {
    const shared = project({ 'shared.xml': xml('<bean class="java.lang.Object"/>') }, 'a b#c%20');
    const url = pathToFileURL(join(shared, 'shared.xml'));
    const folder = project({
      'beans.xml': xml(
        `<import resource="*.xml"/><import resource="parts/*.yaml"/><import resource="${url}"/>`,
      ),
      'other.xml': xml(bean('other')),
      'parts/one.yaml': `imports: ["file:${shared}/shared.xml", ../other.xml]\nbeans: { one: { class: java.lang.Object } }`,
    });
    expect((await open(join(folder, 'beans.xml'))).getBeanDefinitionNames()).toEqual([
      'other',
      'java.lang.Object#0',
      'one',
    ]);
  });

  test('are never fetched', async () => {
    expect((await failure(load('<import resource="https://example.invalid/beans.xml"/>'))).message).toContain(
      'nothing is ever fetched',
    );
  });

  test('that fail hide the problems that follow from them', async () => {
    expect(
      await codesOf(
        load('<import resource="none.xml"/><bean class="./parts.ts#Typed" p:anything-ref="imported"/>'),
      ),
    ).toEqual(['missing-file']);
  });
});
