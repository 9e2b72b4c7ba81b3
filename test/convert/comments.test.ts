import { join } from 'node:path';
import { analyse } from '../../src/check/analysis.js';
import { project, write } from '../support/project.js';
import { inRoot, lines, toXml, toYaml } from './support.js';

const XML = lines`
  <?xml version="1.0" encoding="UTF-8"?>
  <!--
    The header,
      with an indented line.
  -->

  <beans xmlns="http://www.springframework.org/schema/beans">
    <!-- Before an import. -->
    <import resource="db.xml"/> <!-- Beside it. -->

    <!-- A section. -->

    <!-- Before a bean. -->
    <bean id="a" class="A"> <!-- Beside a bean. -->
      <!-- Before a property. -->
      <property name="p" ref="b"/> <!-- Beside a property. -->
      <property name="q">
        <list>
          <!-- Before an item. -->
          <value>x</value>
          <value>y</value> <!-- Beside an item. -->
          <!-- After the items. -->
        </list>
      </property>
      <!-- <property name="off"/> -->
    </bean>

    <bean id="b" class="B"/>
    <!-- After the beans. -->
  </beans>
  <!-- The footer. -->
`;

const YAML = lines`
  # The header,
  #   with an indented line.

  imports:
    # Before an import.
    - db.xml # Beside it.

  beans:
    # A section.

    # Before a bean.
    a: # Beside a bean.
      class: A
      properties:
        # Before a property.
        p: { ref: b } # Beside a property.
        q:
          # Before an item.
          - x
          - y # Beside an item.
          # After the items.
        # <property name="off"/>

    b:
      class: B
    # After the beans.
  # The footer.
`;

test('comments keep their places in both directions', () => {
  expect(toYaml(XML)).toBe(YAML);
  expect(toXml(YAML)).toBe(XML);
});

test('a comment on what becomes an attribute goes above its element, with dashes made safe', () => {
  const yaml = 'beans:\n  a:\n    class: A # use --force --->\n    description: "# no comment"\n';
  expect(inRoot(toXml(yaml))).toBe(lines`
    <!-- use - -force - - -> -->
    <bean id="a" class="A">
      <description># no comment</description>
    </bean>
  `);
});

test('descriptions that YAML has no key for become comments, and CDATA holds none', () => {
  const document = lines`
    <beans><description>The shop.</description>
      <bean id="a">
        <property name="p"><description>Why.</description><value><![CDATA[<!--x-->]]></value></property>
      </bean>
    </beans>
  `;
  expect(toYaml(document)).toBe(lines`
    description: The shop.

    beans:
      a:
        properties:
          # Why.
          p: <!--x-->
  `);
});

test('the link to our schema is translated', () => {
  const yaml = '# yaml-language-server: $schema=../schemas/beans.schema.json\nbeans: {}\n';
  expect(toXml(yaml)).toContain(
    'schemaLocation="http://www.springframework.org/schema/beans ../schemas/beans.xsd"',
  );
  expect(toYaml(toXml(yaml))).toBe(yaml);
});

test('ioc-ignore silences the same warnings afterwards', () => {
  const yaml = lines`
    beans:
      above:
        class: ./a.js
        # ioc-ignore untyped-literal
        # The reason.
        properties: { a: "\${a:1}", b: ["\${b:2}", "\${c:3}"] }
      beside:
        class: ./a.js
        properties:
          a: \${d:4} # ioc-ignore untyped-literal -- a reason
          b: \${e:5}
      # ioc-ignore untyped-literal
      whole:
        class: ./a.js
        properties: { a: "\${f:6}" }
  `;
  const folder = project({ 'a.js': 'export default class A { a; b; }', 'beans.yaml': yaml });
  write(folder, { 'beans.xml': toXml(yaml), 'back.yaml': toYaml(toXml(yaml)) });
  for (const file of ['beans.yaml', 'beans.xml', 'back.yaml']) {
    const messages = analyse([join(folder, file)]).problems.map(({ message }) => message);
    expect(messages).toEqual([expect.stringContaining("bean 'beside' gives property 'b' the value '5'")]);
  }
});
