import { xml } from '../support/project.js';

const SOURCE = `import type { ObjectProvider } from 'beanwire';
throw new Error('User code was imported.');
export interface Gateway { charge(): void }
export class Card implements Gateway { charge() {} }
export class Invoice implements Gateway { charge() {} }
export class Pool { constructor(url: string, password: string, size = 10) {} }
export class Audit { pool?: Pool }
export class Cart { pool?: Pool }
export class Receipt {}
export class Migrations { home = '' }
export class Orders {
  constructor(pool: Pool, gateway: Gateway, all: Gateway[]) {}
  retries = 0;
  region = '';
  endpoint?: URL;
  tags = new Set<string>();
  audit?: Audit;
  cart?: Cart;
  receipts?: ObjectProvider<Receipt>;
  open() {}
}
`;

const XML = xml(`<context:property-placeholder location="app.properties"/>
<context:property-override location="override.properties"/>
<bean id="pool" name="db" class="./shop.ts#Pool">
  <constructor-arg value="pg://\${db.host}:\${db.port:5432}"/>
  <constructor-arg value="x9z"/>
</bean>
<bean id="card" class="./shop.ts#Card" primary="true"/>
<bean id="invoice" class="./shop.ts#Invoice"/>
<bean id="cart" class="./shop.ts#Cart" scope="prototype" p:pool-ref="pool"><aop:scoped-proxy/></bean>
<bean id="receipt" class="./shop.ts#Receipt" scope="prototype"/>
<bean id="migrations" class="./shop.ts#Migrations" p:home="#{systemEnvironment['HOME']}"/>
<bean id="service" abstract="true" class="./shop.ts#Orders" init-method="open">
  <property name="retries" value="\${retries}"/>
  <property name="tags"><list><value>base</value></list></property>
</bean>
<bean id="orders" name="checkout" parent="service" autowire="constructor" depends-on="migrations">
  <constructor-arg ref="db"/>
  <property name="region" value="us"/>
  <property name="endpoint" value="https://example.org"/>
  <property name="tags"><list merge="true"><value>\${tag}</value></list></property>
  <property name="audit"><bean class="./shop.ts#Audit" p:pool-ref="pool"/></property>
  <property name="cart" ref="cart" lazy="true"/>
  <property name="receipts" ref="receipt"/>
</bean>`);

/** Line for line the same as the XML, so that both give the same report. */
const YAML = `context:
  property-placeholder: { location: app.properties }
  property-override: { location: override.properties }
beans: { pool: { name: db, class: ./shop.ts#Pool, constructor-args: [
    "pg://\${db.host}:\${db.port:5432}",
    x9z
  ] },
  card: { class: ./shop.ts#Card, primary: true },
  invoice: { class: ./shop.ts#Invoice },
  cart: { class: ./shop.ts#Cart, scope: prototype, properties: { pool: { ref: pool } }, aop:scoped-proxy: {} },
  receipt: { class: ./shop.ts#Receipt, scope: prototype },
  migrations: { class: ./shop.ts#Migrations, properties: { home: "#{systemEnvironment['HOME']}" } },
  service: { abstract: true, class: ./shop.ts#Orders, init-method: open, properties: {
    retries: "\${retries}",
    tags: [base]
  } },
  orders: { name: checkout, parent: service, autowire: constructor, depends-on: migrations,
    constructor-args: [{ ref: db }], properties: {
    region: us,
    endpoint: "https://example.org",
    tags: { merge: true, list: ["\${tag}"] },
    audit: { bean: { class: ./shop.ts#Audit, properties: { pool: { ref: pool } } } },
    cart: { ref: cart, lazy: true },
    receipts: { ref: receipt }
  } } }
`;

/** The placeholders `retries` and `tag` have no value. */
export const SHOP = {
  'shop.ts': SOURCE,
  'beans.xml': XML,
  'beans.yaml': YAML,
  'app.properties': 'db.host=primary\n',
  'override.properties': 'orders.region=eu\n',
};

export const HOSTILE_NAMES = [
  '</script><img src=x onerror=alert(1)>',
  'a"] --> b["c',
  '"; evil -> x; \\',
  "`*it's*` &lt; #35; $$x$$",
  '\u001b[2J\u202eend\nline',
  '__proto__',
];

/** Each bean refers to the one before it, and has its own name as a value. */
export const HOSTILE = {
  'thing.js': 'export class Thing {}',
  'beans.json': JSON.stringify({
    beans: HOSTILE_NAMES.map((id, index) => ({
      id,
      class: './thing.js',
      properties: { text: id, ...(index > 0 && { previous: { ref: HOSTILE_NAMES[index - 1] } }) },
    })),
  }),
};
