import { project } from '../support/project.js';
import { openEditor } from './editor.js';

const inXml = (text) => [
  'beans.xml',
  `<beans xmlns:mvc="http://www.springframework.org/schema/mvc"><bean id="pets" class="./pets.ts#Pets"/>${text}</beans>`,
];
const inYaml = (text) => ['beans.yaml', `beans:\n  pets: { class: ./pets.ts#Pets }\nmvc:\n  ${text}\n`];

let editor;
beforeAll(async () => (editor = await openEditor(project({ 'pets.ts': 'export class Pets { show() {} }' }))));

test.each([
  [inXml('<mvc:route path="/" ref="‸"/>'), 'pets'],
  [inXml('<mvc:route path="/" ref="pets" handler="‸"/>'), 'show'],
  [inXml('<mvc:route path="/" ref="pets" handler="show"><mvc:argument from="‸"/></mvc:route>'), 'header'],
  [inXml('<mvc:annotation-driven validator="‸"/>'), 'pets'],
  [inXml('<mvc:plugin module="./pets.ts#‸"/>'), 'Pets'],
  [inYaml('route:\n    - { path: /, ref: pets, handler: ‸ }'), 'show'],
  [inYaml('route: { path: /, ref: pets, handler: show, returns: ‸ }'), 'view'],
])('completes %j', async ([name, text], label) => {
  expect((await editor.ask('completion', name, text)).map((item) => item.label)).toContain(label);
});
