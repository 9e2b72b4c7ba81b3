import type { Files } from './support.js';

/** An application that uses every decorator. Only the way to address a parameter differs between the standards. */
export function shop(experimental: boolean): Files {
  const on = (parameter: string, decorator: string): [outside: string, inside: string] =>
    experimental
      ? ['', `@${decorator}`]
      : [
          `@${decorator.replace(/\(\)$|\)$/, (end) => `${end === '()' ? '(' : ', '}{ parameter: '${parameter}' })`)}`,
          '',
        ];
  const gateway = on('gateway', `Qualifier('slow')`);
  const limit = on('limit', `Value('\${shop.limit}')`);
  const audit = on('audit', 'Lazy()');
  const url = on('url', `Value('\${db.url:memory}')`);

  return {
    'app.properties': 'shop.limit=3\nshop.name=Corner\nmail.host=relay\nmail.port=2525\nmail.enabled=yes\n',
    'src/more.xml':
      '<beans><bean id="motto" class="java.lang.String"><constructor-arg value="Welcome"/></bean></beans>',
    'src/gateways.ts': `
      export interface Gateway { readonly name: string }
      export const Remote = stereotype(Service, Qualifier('slow'));
      @Service @Primary @Order(2) export class Card implements Gateway { name = 'card'; }
      @Remote('wire') @Order(-1) export class Transfer implements Gateway { name = 'transfer'; }
      @Service() @Profile('trial & !live') export class Voucher implements Gateway { name = 'voucher'; }
      @Component @Lazy export class Audit { constructor() { console.log('audit built'); } note() { return 'noted'; } }`,
    'src/storage/plain.ts': `
      export class Pool { constructor(readonly url: string) {} end() { console.log('pool ended'); } close() { console.log('never'); } }
      export class Store { constructor(readonly pool: Pool) {} flush() { console.log('store flushed'); } }
      export class Cart { constructor(readonly pool: Pool) {} }
      export class Clock { now = 7; }
      export class Imported {}
      export class Absent {}
      export class Placed { constructor(readonly total: number) {} }`,
    'src/storage/config.ts': `
      import { Cart, Clock, Imported, Pool, Store } from './plain.js';
      @Configuration @Import(Imported) @ImportResource('../more.xml') @PropertySource('../../app.properties')
      export class StorageConfig {
        @Bean({ name: ['store', 'warehouse'], destroyMethod: 'flush' }) @DependsOn('pool')
        async makeStore(): Promise<Store> { await this.token(); return new Store(await this.pool('ignored')); }
        @Bean async token() { await null; console.log('token made'); return new Date(0); }
        @Bean({ destroyMethod: 'end' }) ${url[0]}
        async pool(${url[1]} url: string) { console.log('pool opened'); return new Pool(url); }
        @Bean @Scope('prototype') cart(pool: Pool) { return new Cart(pool); }
        @Bean @DependsOn('pool') carts(pool: Pool): Cart[] { return [this.cart(pool), this.cart(pool)]; }
        @Bean() @ConditionalOnMissingBean() static clock() { return new Clock(); }
        @Bean('clock') @ConditionalOnProperty('clock.fixed') fixedClock() { return Object.assign(new Clock(), { now: 0 }); }
      }`,
    'src/mail.ts': `
      import { Placed } from './storage/plain.js';
      @Component @ConfigurationProperties('mail') @Conditional({ onProperty: 'mail.enabled', havingValue: 'YES' })
      export class MailSettings { host = ''; port = 25; }
      @Service @ConditionalOnBean(MailSettings)
      export class Mailer {
        constructor(private readonly settings: MailSettings) {}
        @EventListener({ condition: '#order.total > \${shop.limit}' }) @Order(2)
        large(order: Placed) { console.log('large', order.total, this.settings.port + 1); }
        @EventListener @Order(1) async first(order: Placed) { await null; console.log('first', order.total); }
        @EventListener([Placed]) last() { console.log('last'); }
        @EventListener text(event: string) { console.log('text', event); }
      }`,
    'src/orders.ts': `
      import type { ApplicationContext } from 'beanwire';
      import { Audit, type Gateway } from './gateways.js';
      import { Absent, Cart, Clock, Placed, Pool, Store } from './storage/plain.js';
      abstract class Base {
        @Autowired protected context!: ApplicationContext;
        @PostConstruct protected prepare() { console.log('base prepared'); }
        @PreDestroy protected release() { console.log('base released'); }
      }
      @Repository ${gateway[0]} ${limit[0]} ${audit[0]}
      export class Orders extends Base {
        @Autowired() protected all!: Gateway[];
        @Autowired private clock!: Clock;
        @Autowired({ required: false }) protected absent: Absent = 'kept';
        @Value('\${shop.name} says #{motto}') private readonly greeting!: string;
        #usual?: Gateway;
        #shared = false;
        constructor(${gateway[1]} private gateway: Gateway, ${limit[1]} private limit: number, ${audit[1]} private audit: Audit) { super(); }
        @Autowired set usual(gateway: Gateway) { this.#usual = gateway; }
        @Autowired protected setStore(store: Store) { console.log('store set', store.pool.url); }
        @Autowired protected connect(store: Store, pool: Pool) { this.#shared = store.pool === pool; }
        @Autowired({ required: false }) protected unused(_pool: Pool, _absent: Absent) { console.log('never'); }
        @PostConstruct() private async start() { await null; console.log('started'); }
        afterPropertiesSet() { console.log('properties set'); }
        @PreDestroy stop() { console.log('stopped'); }
        async run() {
          console.log(this.greeting, this.gateway.name, this.#usual?.name, this.all.map(({ name }) => name).join());
          console.log(this.limit + 1, this.clock.now, this.absent, this.#shared);
          console.log(this.audit.note());
          const carts = new Set([...(this.context.getBean('carts') as Cart[]), ...Array.from({ length: 300 }, () => this.context.getBean('cart'))]);
          console.log(carts.size, this.context.getBean('warehouse') === this.context.getBean(Store), this.context.containsBean('imported'));
          for (const event of [new Placed(2), new Placed(5), 'hello']) await this.context.publishEvent(event);
        }
      }`,
    'src/orders.test.ts': '@Component export class OnlyInTests { constructor(missing: string) {} }',
  };
}

export const OUTPUT = `pool opened
token made
store set memory
base prepared
started
properties set
Corner says Welcome transfer card transfer,card
4 7 kept true
audit built
noted
302 true true
first 2
last
first 5
large 5 2526
last
text hello
stopped
base released
store flushed
pool ended
`;
