import { project, xml } from '../support/project.js';

/** Sources and a document to import, in a folder whose name needs escaping in a URI. */
export function shop(files = {}) {
  return project(
    {
      'shop.ts': `throw new Error('The server must not run this.');
export interface Gateway { charge(cents: number): void }
export enum Mode { Fast, Safe }
export class Card implements Gateway { charge(cents: number) {} }
export class Clock { now() { return 0; } }
export class Orders {
  /* 😀 */ größe = 0;
  gateway?: Gateway;
  backups: Gateway[] = [];
  mode = Mode.Fast;
  address = { city: '' };
  password = '';
  private hidden = 1;
  constructor(clock?: Clock, level?: 'low' | 'high', options?: { retries: number; eager: boolean }) {}
  setLabel(label: string) {}
  open() {}
  static create(): Orders { return new Orders(); }
}
export function connect(url: string): Card { return new Card(); }
`,
      'lib/mailer.ts': 'export default class Mailer {}\n',
      'app.properties':
        'db.host=локальный\r\ndb.password=hunter22\r\ndb.url=pg://u:${db.password}@h\r\nodd=`![x](y)`\r\n',
      'infra.xml': xml(`<bean id="clock" class="./shop.ts#Clock"/>
<bean id="card" class="./shop.ts#Card">
  <description>Takes *all* [cards](x) &lt;b></description>
</bean>
<bean id="base" class="./shop.ts#Orders" abstract="true"/>
<alias name="card" alias="visa"/>`),
      'beans.xml': xml(''),
      'beans.yaml': 'beans:\n',
      ...files,
    },
    'my shop #1 100% é',
  );
}

/** The body starts on line 4. */
export function inXml(body) {
  const head = '<import resource="infra.xml"/>\n<context:property-placeholder location="app.properties"/>';
  return ['beans.xml', xml(`${head}\n${body}`).replaceAll('\n', '\r\n')];
}

/** The body starts on line 4, under `beans`. */
export function inYaml(body) {
  const head = 'imports: infra.xml\ncontext:property-placeholder: { location: app.properties }\nbeans:';
  return ['beans.yaml', `${head}\n${body.replace(/^/gm, '  ')}\n`.replaceAll('\n', '\r\n')];
}

export const ordersInXml = (rest) => inXml(`<bean id="orders" class="./shop.ts#Orders" ${rest}`);
export const ordersInYaml = (rest) =>
  inYaml(`orders:\n  class: ./shop.ts#Orders\n${rest.replace(/^/gm, '  ')}`);
