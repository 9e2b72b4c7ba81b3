import { join } from 'node:path';
import { loadContext } from 'beanwire';
import { beans } from '../docs/support.js';
import { compiled } from '../support/compiled.js';
import { failure, open } from '../support/context.js';
import { ioc } from '../support/project.js';
import { application } from '../tx/support.js';

const CONNECTION = '<jms:connection url="memory:"/>';
const SHOP = `import { JmsListener } from 'beanwire/jms';
  export class Order { constructor(readonly due: Date) {} year() { return this.due.getUTCFullYear(); } }
  export class Shop {
    place(order: Order) { return order.year(); }
    @JmsListener({ destination: '\${prices:prices}', concurrency: 2, containerFactory: 'quick' })
    @JmsListener('costs')
    price(count: number) { return count * 3; }
  }`;
const DOCUMENTS = {
  'beans.xml': beans(`<jms:connection id="broker" url="\${url}"/><jms:template connection-factory="broker"/>
    <bean id="shop" class="./shop.ts#Shop"/>
    <jms:listener-container factory-id="quick" connection-factory="broker" acknowledge="transacted" prefetch="\${prefetch:4}">
      <jms:listener destination="\${orders}" ref="shop" method="place"/>
    </jms:listener-container>
    <jms:annotation-driven container-factory="quick"/>`),
  'beans.yaml': `
beans:
  shop: { class: ./shop.ts#Shop }
jms:
  connection: { id: broker, url: '\${url}' }
  template: { connection-factory: broker }
  listener-container:
    factory-id: quick
    connection-factory: broker
    prefetch: 4
    concurrency: 2
    listener: [{ destination: '\${orders}', ref: shop, method: place }]
  annotation-driven: { container-factory: quick }`,
};

describe.each(Object.keys(DOCUMENTS))('%s', (name) => {
  const properties = { url: 'memory:', orders: 'set-late', prices: 'also-late' };
  test.each(['loaded', 'compiled'])('%s', async (how) => {
    const file = join(application({ ...DOCUMENTS, 'shop.ts': SHOP }), name);
    const context = await (how === 'loaded'
      ? open(file, { properties })
      : (await compiled([file])).createContext({ properties }));
    const jms = context.getBean('jmsTemplate');
    expect(await jms.convertSendAndReceive('set-late', { due: '2031-05-06' })).toBe(2031);
    expect(await jms.convertSendAndReceive('also-late', 2)).toBe(6);
    expect(await jms.convertSendAndReceive('costs', 3)).toBe(9);
    await context.close();
  });
});

async function problemsOf(body, members = 'take(order: string) {}') {
  const shop = `import { JmsListener } from 'beanwire/jms';\nexport class Shop { ${members} }`;
  const folder = application({
    'shop.ts': shop,
    'beans.xml': beans('<bean id="shop" class="./shop.ts"/>', body),
  });
  const { problems } = await failure(loadContext([join(folder, 'beans.xml')]));
  return problems.map(({ code, message, remedy }) => `${code}: ${message}. ${remedy}`);
}

const listener = (container, own = 'destination="q" ref="shop" method="take"') =>
  `${CONNECTION}<jms:listener-container ${container}><jms:listener ${own}/></jms:listener-container>`;

test.each([
  [listener('', 'destination="q" ref="shap" method="take"'), /^unknown-bean.*'shop'/],
  [listener('', 'destination="q" ref="shop" method="tkae"'), /^unknown-method.*Did you mean 'take'/],
  [listener('', 'destination="" ref="shop" method="take"'), /^invalid-listener: 'destination'/],
  [listener('', 'destination="q" ref="shop" method="take" selector="a=1"'), /^invalid-listener.*selector/],
  [listener('', 'id="shop" destination="q" ref="shop" method="take"'), /^invalid-listener.*another bean/],
  [
    listener('destination-type="queue"', 'destination="q" ref="shop" method="take" subscription="s"'),
    /cannot have a subscription/,
  ],
  [listener('concurrency="5-2"'), /^invalid-listener: 'concurrency' cannot be '5-2'/],
  [listener('max-attempts="0"'), /^invalid-listener: 'max-attempts'/],
  [listener('retry-delay="soon"'), /^invalid-value/],
  [listener('transaction-manager="shop"'), /^type-mismatch/],
  [listener('message-converter="shop"'), /^type-mismatch/],
  [listener('connection-factory="other"'), /^unknown-bean/],
  ['<util:list id="all"><jms:template/></util:list>', /cannot stand inside/],
  ['<jms:template/>', /^unknown-bean.*connectionFactory/],
  [`${CONNECTION}<jms:template priority="300"/>`, /^invalid-value: 'priority'/],
  ['<jms:connection url="memory:"><jms:queue name="amq.mine"/></jms:connection>', /^invalid-value: 'name'/],
  ['<jms:annotation-driven container-factory="none"/>', /^invalid-listener: there is no container factory/],
])('a mistake in a document is found: %#', async (body, expected) => {
  expect(await problemsOf(body)).toEqual([expect.stringMatching(expected)]);
});

test.each([
  ["@JmsListener('q') take(order: string, count: number) {}", /^invalid-listener.*'count'/],
  ["@JmsListener('q') take(order: () => void) {}", /^invalid-listener.*'order'/],
  ["@JmsListener({ destination: 'q', concurency: 2 }) take() {}", /^invalid-decorator.*'concurrency'/],
  ["@JmsListener({ destination: 'q', destinationType: 'topik' }) take() {}", /^invalid-value/],
  ['@JmsListener({}) take() {}', /^invalid-decorator.*no destination/],
  ["@JmsListener('q') static take() {}", /^invalid-decorator.*static/],
  ["@JmsListener('q') #take() {}", /^invalid-decorator.*#take/],
  ["@JmsListener('q') *take() {}", /^invalid-listener.*generator/],
  ["@JmsListener('q') count = 1;", /^invalid-decorator.*no method/],
])('a mistake in a class is found: %s', async (members, expected) => {
  expect(await problemsOf(`${CONNECTION}<jms:annotation-driven/>`, members)).toEqual([
    expect.stringMatching(expected),
  ]);
});

test.each([
  'export class Shop { @Async() take(order: string): void {} }',
  '@Async() export class Shop { take(order: string): void {} }',
])('a listener that would return before its work is done is refused: %s', async (shop) => {
  const folder = application({
    'shop.ts': `import { Async } from 'beanwire/task';\n${shop}`,
    'beans.xml': beans('<bean id="shop" class="./shop.ts"/><task:annotation-driven/>', listener('')),
  });
  const { problems } = await failure(loadContext([join(folder, 'beans.xml')]));
  expect(problems).toMatchObject([{ code: 'invalid-listener', message: expect.stringContaining('@Async') }]);
});

test('a decorator on an inner bean is refused', async () => {
  const body = `${CONNECTION}<jms:annotation-driven/><util:list id="all"><bean class="./shop.ts"/></util:list>`;
  expect(await problemsOf(body, "@JmsListener('q') take() {}")).toEqual([
    expect.stringContaining('inner bean'),
  ]);
});

test.each([
  'amqp://me:hunter/22@host',
  'amqp://me:12/hunter@host',
  'amqp:/me:hunter22@host',
  'http://me:hunter22@host',
])('the password of a bad URL is not shown: %s', async (url) => {
  const folder = application({ 'beans.xml': beans(`<jms:connection url="${url}"/>`) });
  for (const command of ['check', 'run']) {
    const { stdout, stderr } = await ioc(folder, [command, 'beans.xml']);
    expect(stdout + stderr).toContain("the broker's url is not valid");
    expect(stdout + stderr).not.toContain('hunter');
  }
});
