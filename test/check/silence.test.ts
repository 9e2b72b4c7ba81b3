import { xml } from '../support/project.js';
import { placesOf, reportOn } from './support.js';

const loose = (id) => `<bean id="${id}" class="./classes.ts#Loose" c:setting="1"/>`;

test('an XML comment silences the warnings that it names, on its line or the next', () => {
  const lines = [
    '<!-- ioc-ignore captured-scope, untyped-literal: it is a label -->',
    loose('above'),
    `${loose('beside')} <!-- ioc-ignore untyped-literal-->`,
    loose('loud'),
    '<!-- ioc-ignore captured-scope -->',
    loose('other'),
    '<!-- ioc-ignore unknown-export --><bean class="./classes.ts#Pol"/>',
    '<!--\n  ioc-ignore untyped-literal\n  because it is a label\n-->',
    '<bean class="./classes.ts#Loose">\n<constructor-arg value="1"/>\n</bean>',
    '<bean class="./classes.ts#Loose">\n<!-- ioc-ignore untyped-literal -->\n<constructor-arg\nvalue="1"/></bean>',
  ];
  expect(placesOf(reportOn({ 'beans.xml': xml(lines.join('\n')) }))).toEqual([
    'beans.xml:5 untyped-literal',
    'beans.xml:7 untyped-literal',
    'beans.xml:8 unknown-export',
  ]);
});

test('a YAML comment covers a bean, or its own file and no other', () => {
  const pool = (name) => `  ${name}:\n    class: ./classes.ts#Pool\n    properties: { size: "#{1 / 2}" }\n`;
  const report = reportOn({
    'beans.yaml': `imports: quiet.yaml\nbeans:\n${pool('loud')}  # ioc-ignore inexact-division\n${pool('above')}`,
    'quiet.yaml': `beans:\n${pool('quiet')}# ioc-ignore-file inexact-division`,
  });
  expect(placesOf(report)).toEqual(['beans.yaml:5 inexact-division']);
});
