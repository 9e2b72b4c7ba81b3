import { readFileSync } from 'node:fs';
import { isBeanDocument } from '../../src/readers/recognise.js';
import { Source } from '../../src/diagnostics/position.js';
import { FIXTURES, meaningOf, readXml, readYaml } from '../readers/support.js';
import { xml } from '../support/project.js';
import { inRoot, lines, toXml, toYaml } from './support.js';

describe('to YAML', () => {
  test('uses the short forms, and quotes what YAML would take for something else', () => {
    const document = xml(`
      <context:property-placeholder location="a.properties" ignore-unresolvable="true"/>
      <import resource="db.xml"/>
      <bean name="a b" class="./a.ts#A" lazy-init="true" c:_0="1.10" p:max-size="true" p:db-ref="db">
        <property name="texts"><list><value>null</value><value/><value>#{1}</value><null/></list></property>
        <property name="sql"><value>select *\nfrom t\n</value></property>
      </bean>
      <util:properties id="p"><prop key="10">0x1F</prop></util:properties>
      <alias name="a" alias="c"/>
      <beans profile="!prod"/>`);
    expect(toYaml(document)).toBe(lines`
      context:
        property-placeholder: { location: a.properties, ignore-unresolvable: true }

      imports:
        - db.xml

      beans:
        a:
          name: b
          class: ./a.ts#A
          lazy-init: true
          properties:
            texts: ["null", "", "#{1}", null]
            sql: |
              select *
              from t
            db: { ref: db }
            maxSize: "true"
          constructor-args:
            0: "1.10"
        p:
          util:properties:
            props: { "10": "0x1F" }

      aliases:
        c: a

      profiles:
        "!prod": {}
    `);
  });

  test('uses the long forms where order, repeats or missing names need them', () => {
    const document = xml(`
      <bean class="A"><constructor-arg type="T"><value type="number">1</value></constructor-arg></bean>
      <import resource="b.xml"/>
      <bean id="only"><aop:scoped-proxy/></bean>
      <util:map id="m"><entry key="k" value="a"/><entry key-ref="k" value-ref="b"/></util:map>
      <beans profile="dev"/>
      <beans profile="dev"/>`);
    expect(toYaml(document)).toBe(lines`
      beans:
        - class: A
          constructor-args: [{ type: T, value: { value: "1", type: number } }]
        - import: b.xml
        - id: only
          aop:scoped-proxy: {}
        - util:map:
            id: m
            entries:
              - { key: k, value: a }
              - { key: { ref: k }, ref: b }
        - profile: dev
        - profile: dev
    `);
  });

  test('keeps a bean with only a decoration a bean, and an empty document a document', () => {
    expect(toYaml(xml('<bean id="a"><aop:scoped-proxy/></bean>'))).toContain('decorations:');
    expect(isBeanDocument(new Source('a.yaml', toYaml('<beans/>')))).toBe(true);
  });

  test('gives each foreign namespace one prefix of its own', () => {
    const document = `<beans xmlns:a="urn:one" xmlns:context="urn:three">
      <a:x text="t">words<a:p/><a:q/><a:p/></a:x><a:y xmlns:a="urn:two"/><context:z/></beans>`;
    const yaml = toYaml(document);
    expect(yaml).toContain('namespaces:\n  a: urn:one\n  ns1: urn:two\n  ns2: urn:three\n');
    expect(meaningOf(readXml(toXml(yaml)).block)).toEqual(meaningOf(readXml(document).block));
  });
});

describe('to XML', () => {
  test('says what the everyday forms say', () => {
    const yaml = readFileSync(`${FIXTURES}readers/shop.yaml`, 'utf8');
    expect(meaningOf(readXml(toXml(yaml)).block)).toEqual(meaningOf(readYaml(yaml).block));
  });

  test('writes out anchors and merge keys, and nests documents and profiles', () => {
    const yaml = lines`
      x-base: &base { class: A, lazy-init: True, depends-on: [x, y] }
      beans:
        a: { <<: *base, class: B, properties: { text: &text "a < b\\n" } }
        b: { <<: *base, constructor-args: [*text, { ref: a, parent: true }] }
      ---
      profiles:
        eu: { profile: [dev, qa], default-merge: true, imports: [{ resource: c.yaml }] }
    `;
    expect(inRoot(toXml(yaml))).toBe(lines`
      <beans>
        <bean id="a" class="B" lazy-init="true" depends-on="x, y">
          <property name="text"><value>a &lt; b
      </value></property>
        </bean>
        <bean id="b" class="A" lazy-init="true" depends-on="x, y">
          <constructor-arg><value>a &lt; b
      </value></constructor-arg>
          <constructor-arg><ref parent="a"/></constructor-arg>
        </bean>
      </beans>
      <beans>
        <beans profile="eu">
          <beans profile="dev,qa" default-merge="true">
            <import resource="c.yaml"/>
          </beans>
        </beans>
      </beans>
    `);
  });

  test.each([
    ['beans:\n  a: { class: "\\e[0m" }', /2:15 .*XML cannot hold the character U\+001B/],
    ['beans:\n  a: { class: "\\ud800" }', /2:15 .*U\+D800/],
    ['beans:\n  a: { name: [b c] }', /2:15 .*XML would split this name/],
    ['beans:\n  a: { properties: { p: { props: { k: " v" } } } }', /2:39 .*white space around/],
    ['util:list: { "no name": x }', /1:14 .*'no name' cannot be a name in XML/],
    ['a:x:\n  children: [{ "b:y": {} }]', /2:16 .*would not mean the same in XML/],
    [`beans:\n  a: { constructor-args: ${'['.repeat(250)}${']'.repeat(250)} }`, /limit-exceeded: as XML/],
    ['beans:\n  a: { clas: A }', /2:8 error schema/],
  ])('refuses what XML cannot say: %#', (yaml, message) => {
    expect(() => toXml(yaml)).toThrow(message);
  });
});
