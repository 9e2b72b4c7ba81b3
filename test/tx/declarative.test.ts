import { join } from 'node:path';
import { compiled } from '../support/compiled.js';
import { events, failure, open } from '../support/context.js';
import { ioc, xml } from '../support/project.js';
import { application } from './support.js';

const NAMESPACES = ['jdbc', 'tx']
  .map((prefix) => `xmlns:${prefix}="http://www.springframework.org/schema/${prefix}"`)
  .join(' ');

const COMMON = {
  'schema.sql': 'CREATE TABLE note (body TEXT UNIQUE)',
  'errors.ts': `
    export class ShopError extends Error {}
    export class NoStockError extends ShopError {}`,
  'notes.ts': `
    import type { JdbcTemplate } from 'beanwire/jdbc';
    import { TransactionSynchronizationManager } from 'beanwire/tx';
    export class Notes {
      constructor(private readonly jdbc: JdbcTemplate) {}
      async add(body: string, error?: string): Promise<string | undefined> {
        await this.jdbc.update('INSERT INTO note VALUES (?)', [body]);
        if (error) throw new ((await import('./errors.js')) as any)[error]();
        return TransactionSynchronizationManager.getCurrentTransactionName();
      }
      all(): Promise<unknown[]> { return this.jdbc.query('SELECT body FROM note ORDER BY rowid', ({ body }) => body); }
    }`,
};

const DATABASE_XML = `
  <jdbc:embedded-database><jdbc:script location="schema.sql"/></jdbc:embedded-database>
  <bean id="transactionManager" class="org.springframework.jdbc.datasource.DataSourceTransactionManager" p:dataSource-ref="dataSource"/>
  <bean id="jdbc" class="org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate" c:_0-ref="dataSource"/>
  <bean id="notes" class="./notes.ts" c:jdbc-ref="jdbc"/>`;
const DATABASE_YAML = `
jdbc:embedded-database: { script: { location: schema.sql } }
beans:
  manager: { class: beanwire/jdbc#DataSourceTransactionManager, constructor-args: [{ ref: dataSource }], primary: true }
  jdbc: { class: beanwire/jdbc#JdbcTemplate, constructor-args: [{ ref: dataSource }] }
  notes: { class: ./notes.ts, constructor-args: [{ ref: jdbc }] }`;

const VARIANTS = ['xml', 'yaml'].flatMap((format) => ['run', 'compiled'].map((way) => [format, way]));
const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((context) => context.close())));

async function load(files, format, way) {
  const file = join(application({ ...COMMON, ...files }), `beans.${format}`);
  if (way === 'run') return await open(file);
  const context = await (await compiled([file])).createContext();
  opened.push(context);
  return context;
}

const ADVISED = {
  'shop.ts': `
    import type { Notes } from './notes.js';
    export class Shop {
      notes!: Notes;
      async save(body: string, error?: string) { return this.notes.add(this.trim(body), error); }
      async saveLeniently(body: string, error?: string) { return this.notes.add(body, error); }
      async getAndWrite() { return this.notes.add('never'); }
      async other(body: string) { return this.notes.add(body); }
      private trim(text: string): string { return text.trim(); }
    }`,
  'beans.xml': xml(
    `${DATABASE_XML}
     <bean id="shop" class="./shop.ts" p:notes-ref="notes"/>
     <tx:advice id="transactions">
       <tx:attributes>
         <tx:method name="saveL*" no-rollback-for="./errors.ts#ShopError" rollback-for="com.acme.NoStockException"/>
         <tx:method name="save*" timeout="\${seconds:30}"/>
         <tx:method name="get*" read-only="true"/>
         <tx:method name="t*"/>
         <tx:method name="exec*" propagation="NEVER"/>
       </tx:attributes>
     </tx:advice>
     <aop:config><aop:advisor advice-ref="transactions" pointcut="execution(* *(..))"/></aop:config>`,
    NAMESPACES,
  ),
  'beans.yaml': `${DATABASE_YAML}
  shop: { class: ./shop.ts, properties: { notes: { ref: notes } } }
tx:advice:
  id: transactions
  transaction-manager: manager
  attributes:
    method:
      - { name: saveL*, no-rollback-for: [./errors.ts#ShopError], rollback-for: [NoStockError, TypeError] }
      - { name: save*, isolation: SERIALIZABLE }
      - { name: get*, read-only: true }
aop:config:
  advisor: { advice-ref: transactions, pointcut: bean(shop) }`,
};

test.each(VARIANTS)('tx:advice goes by the names of methods: %s, %s', async (format, way) => {
  const context = await load(ADVISED, format, way);
  const shop = context.getBean('shop');
  expect([await shop.save(' a '), await shop.other('b')]).toEqual(['Shop.save', undefined]);
  await failure(shop.save('rolled back', 'ShopError'));
  await failure(shop.saveLeniently('c', 'ShopError'));
  await failure(shop.saveLeniently('rolled back too', 'NoStockError'));
  expect((await failure(shop.getAndWrite())).name).toBe('InvalidDataAccessApiUsageError');
  expect(await context.getBean('notes').all()).toEqual(['a', 'b', 'c']);
});

const DECORATED = {
  'shop.ts': `
    import { type ApplicationEventPublisher, Order } from 'beanwire';
    import { Transactional, TransactionalEventListener, currentTransactionStatus } from 'beanwire/tx';
    import { ShopError } from './errors.js';
    import type { Notes } from './notes.js';
    declare const log: (...parts: unknown[]) => void;
    export interface Saved { type: 'saved'; body: string }
    export class Ping {}

    @Transactional
    export class Shop {
      readonly #notes: Notes;
      constructor(notes: Notes, private readonly archive: Notes, private readonly events: ApplicationEventPublisher) {
        this.#notes = notes;
      }
      async save(body: string, error?: string) {
        await this.events.publishEvent({ type: 'saved', body });
        log('published');
        return this.#notes.add(body, error);
      }
      async saveBoth() {
        await this.#notes.add('outer');
        await this.tryTo('inner').catch(() => {});
        await this.toArchive('archived');
      }
      async giveUp() {
        await this.toArchive('kept');
        await this.#notes.add('given up');
        currentTransactionStatus().setRollbackOnly();
      }
      @Transactional({ noRollbackFor: [ShopError], rollbackFor: 'NoStockError', timeout: 30 })
      async saveLeniently(body: string, error?: string) { return this.#notes.add(body, error); }
      @Transactional({ propagation: 'NESTED' })
      private async tryTo(body: string) { await this.#notes.add(body, 'ShopError'); }
      @Transactional('cold')
      async toArchive(body: string) { return this.archive.add(body); }
      async ping() { await this.events.publishEvent(new Ping()); log('pinged'); }
      [Symbol.asyncDispose]() { return this.ping(); }
      @Transactional({ propagation: 'NEVER' })
      async pingOutside() { await this.events.publishEvent(new Ping()); log('pinged'); }
      async *each() { yield* await this.#notes.all(); }
    }

    export class Listeners {
      constructor(private readonly notes: Notes) {}
      @TransactionalEventListener({ condition: "#event.body == 'logged'" })
      @Transactional
      async record(event: Saved) { log(await this.notes.add('after ' + event.body)); }
      @TransactionalEventListener
      @Order(1)
      committed(event: Saved) { log('committed', event.body); }
      @TransactionalEventListener({ phase: 'BEFORE_COMMIT' })
      async before(event: Saved) { log('before'); if (event.body === 'vetoed') throw new Error('veto'); }
      @TransactionalEventListener({ phase: 'AFTER_ROLLBACK' })
      rolledBack(event: Saved) { log('rolled back', event.body); }
      @TransactionalEventListener(Ping, { phase: 'AFTER_COMPLETION', fallbackExecution: true })
      ping() { log('ping'); }
      @Transactional
      async callDirectly() { this.ping(); log('called'); }
    }`,
  'archive.yaml': `
jdbc:embedded-database: { id: archiveSource, script: { location: schema.sql } }
beans:
  archiveManager: { class: beanwire/jdbc#DataSourceTransactionManager, constructor-args: [{ ref: archiveSource }], qualifier: cold }
  archive:
    class: ./notes.ts
    constructor-args: [{ bean: { class: beanwire/jdbc#JdbcTemplate, constructor-args: [{ ref: archiveSource }] } }]
  shop: { class: ./shop.ts#Shop, autowire: constructor, depends-on: listeners }
  listeners: { class: ./shop.ts#Listeners, autowire: constructor }`,
  'beans.xml': xml(`${DATABASE_XML}<import resource="archive.yaml"/><tx:annotation-driven/>`, NAMESPACES),
  'beans.yaml': `${DATABASE_YAML}\nimports: archive.yaml\ntx:annotation-driven: { transaction-manager: manager, order: 5 }`,
};

test.each(VARIANTS)('@Transactional and its listeners: %s, %s', async (format, way) => {
  const context = await load(DECORATED, format, way);
  const [shop, notes, archive] = ['shop', 'notes', 'archive'].map((name) => context.getBean(name));
  const heard = () => events.splice(0);

  expect(await shop.save('logged')).toBe('Shop.save');
  expect(heard()).toEqual(['published', 'before', 'committed logged', 'Listeners.record']);
  await failure(shop.save('failed', 'ShopError'));
  expect(heard()).toEqual(['published', 'rolled back failed']);
  await expect(shop.save('vetoed')).rejects.toThrow('veto');
  expect(heard()).toEqual(['published', 'before', 'rolled back vetoed']);
  await context.publishEvent({ type: 'saved', body: 'outside' });
  expect(heard()).toEqual([]);

  await shop.saveBoth();
  await shop.giveUp();
  await failure(shop.saveLeniently('lenient', 'ShopError'));
  await failure(shop.saveLeniently('strict', 'NoStockError'));
  expect([await notes.all(), await archive.all()]).toEqual([
    ['logged', 'after logged', 'outer', 'lenient'],
    ['archived', 'kept'],
  ]);
  expect((await shop.each().next()).value).toBe('logged');
  await shop.ping().then(() => shop.pingOutside());
  expect(heard()).toEqual(['pinged', 'ping', 'ping', 'pinged']);

  const listeners = context.getBean('listeners');
  listeners.committed({ body: 'directly' });
  await listeners.callDirectly();
  expect(heard()).toEqual(['committed directly', 'ping', 'called']);
  await context.close();
  expect(heard()).toEqual(['pinged', 'ping']);
});

test("Spring's own classes are set up through their properties", async () => {
  const context = await load(
    {
      'beans.xml': xml(
        `<bean id="dataSource" class="com.zaxxer.hikari.HikariDataSource" destroy-method="close"
           p:jdbcUrl="jdbc:sqlite::memory:" p:driverClassName="org.sqlite.JDBC" p:maximumPoolSize="2"/>
         <jdbc:initialize-database><jdbc:script location="schema.sql"/></jdbc:initialize-database>
         <bean id="manager" class="org.springframework.jdbc.support.JdbcTransactionManager" p:dataSource-ref="dataSource" p:defaultTimeout="30"/>
         <bean id="template" class="org.springframework.transaction.support.TransactionTemplate"
           p:transactionManager-ref="manager" p:propagationBehaviorName="PROPAGATION_MANDATORY" p:isolationLevelName="ISOLATION_DEFAULT"/>
         <bean id="insert" class="org.springframework.jdbc.core.simple.SimpleJdbcInsert" c:_0-ref="dataSource" p:tableName="note"/>`,
        NAMESPACES,
      ),
    },
    'xml',
    'run',
  );
  expect(await context.getBean('insert').execute({ body: 'a' })).toBe(1);
  await expect(context.getBean('template').execute(() => {})).rejects.toThrow(
    'MANDATORY, but there is no transaction',
  );
});

test('check reports each mistake where it stands', async () => {
  const folder = application({
    ...COMMON,
    'wrong.ts': `import { Transactional, TransactionalEventListener } from 'beanwire/tx';
      export class Wrong {
        @Transactional({ propagation: 'REQUIRE_NEW' }) async a() {}
        @Transactional({ readonly: true }) async b() {}
        @Transactional({ timeout: Number(process.env.T) }) async c() {}
        @Transactional('nobody') async d() {}
        @Transactional async #e() {}
        @Transactional static async f() {}
        @Transactional g(): number { return 1; }
        @TransactionalEventListener({ phase: 'AFTER_COMIT' }) async h(event: Date) {}
        @TransactionalEventListener async i() {}
        j(): void {}
        setK(k: string): void {}
        async *l() {}
      }`,
    'beans.xml': xml(
      `<bean id="wrong" class="./wrong.ts"/>
       <tx:advice id="advice"><tx:attributes>
         <tx:method name="*" timeout="soon"/>
         <tx:method name="a" rollback-for="./errors.ts#ShopEror"/>
       </tx:attributes></tx:advice>
       <aop:config><aop:advisor advice-ref="advice" pointcut="bean(wrong)"/></aop:config>
       <tx:annotation-driven/>${DATABASE_XML}`,
      NAMESPACES,
    ),
  });
  const { stdout } = await ioc(folder, ['check', 'beans.xml']);
  const found = Array.from(
    stdout.matchAll(/^(\S+:\d+):\d+ \w+ ([\w-]+):/gm),
    ([, place, code]) => `${place} ${code}`,
  );
  expect(found).toEqual([
    'beans.xml:4 invalid-value',
    'beans.xml:5 unknown-export',
    'wrong.ts:3 invalid-decorator',
    'wrong.ts:4 invalid-decorator',
    'wrong.ts:5 invalid-decorator',
    'wrong.ts:6 unsatisfied-dependency',
    'wrong.ts:7 invalid-decorator',
    'wrong.ts:8 invalid-decorator',
    'wrong.ts:9 sync-transaction',
    'wrong.ts:10 invalid-decorator',
    'wrong.ts:11 invalid-decorator',
    'wrong.ts:12 sync-transaction',
    'wrong.ts:14 sync-transaction',
  ]);
  expect(stdout).toContain("Did you mean 'REQUIRES_NEW'?");
  expect(stdout).toContain('Wrong.l(), which is a generator, so it gets no transaction');
});
