import { Source } from '../../src/diagnostics/position.js';
import { isBeanDocument } from '../../src/readers/read-document.js';

test.each([
  ['a.xml', '<?xml version="1.0"?><!-- <project> --><!DOCTYPE beans><b:beans xmlns:b="x"/>'],
  ['a.xml', '<beans><bean id="a></beans>'],
  ['a.yaml', '# wiring\nbeans:\n  a: [unclosed'],
  ['a.yaml', 'imports: [a.xml]'],
  ['a.yaml', 'profiles:\n  dev:\n    beans: {}'],
  ['a.yaml', 'context:\n  property-placeholder: { location: a.properties }'],
  ['a.yaml', 'context:\n  component-scan: { base-package: . }\nmvc:\n  server: {}'],
  ['beans.yaml', 'mvc:\n  resources: { mapping: /**, location: . }'],
  ['a.json', '{ "beans": { "a": {}, } '],
])('%s holding %j is a bean document', (file, text) => {
  expect(isBeanDocument(new Source(file, text))).toBe(true);
});

test.each([
  ['pom.xml', '<!-- <beans> --><project><beans/></project>'],
  ['beans.xml', '<beans xmlns="https://jakarta.ee/xml/ns/jakartaee"/>'],
  ['docker-compose.yaml', 'services:\n  beans:\n    profiles: [dev]'],
  ['ci.yml', 'aliases:\n  - &cache x\njobs: {}'],
  ['services.yaml', 'imports:\n  - { resource: a.yaml }\nservices: {}'],
  ['package.json', '{ "name": "a", "imports": { "#a": "./a.js" }, "config": { "beans": 1 } }'],
  ['traefik.yaml', 'http:\n  routers: {}'],
  ['empty.yaml', ''],
])('%s holding %j is not', (file, text) => {
  expect(isBeanDocument(new Source(file, text))).toBe(false);
});
