import { join } from 'node:path';
import { beans } from '../docs/support.js';
import { compiled } from '../support/compiled.js';
import { failure, open } from '../support/context.js';
import { ioc } from '../support/project.js';
import { application } from '../tx/support.js';
import { documentOf } from './support.js';

const IMPORTS = "import { CacheConfig, CacheEvict, CachePut, Cacheable } from 'beanwire/cache';";

function decorated(source, manager = '<cache:manager/>', files = {}) {
  const document = beans(manager, '<cache:annotation-driven/><bean id="pets" class="./pets.ts"/>');
  return join(
    application({ 'pets.ts': `${IMPORTS}\n${source}`, 'beans.xml': document, ...files }),
    'beans.xml',
  );
}

test.each([
  ["@Cacheable('a', { key: '#idd' }) f(id: number) {}", 'invalid-expression', '#idd', "Did you mean '#id'"],
  ["@Cacheable('a', { key: '#p1' }) f(id: number) {}", 'invalid-expression', 'no parameter', '#id'],
  ["@Cacheable('a', { key: 'id' }) f(id: number) {}", 'invalid-expression', '#root lacks', 'Write #id'],
  ["@Cacheable('a', { key: '#root.methodNam' }) f() {}", 'invalid-expression', 'lacks', 'methodName'],
  ["@Cacheable('a', { key: '#{id}' }) f(id: number) {}", 'invalid-expression', 'parse', 'without #{'],
  ["@Cacheable('a', { condition: '#result' }) f() {}", 'invalid-expression', 'before there is one', 'unless'],
  [
    "@CacheEvict('a', { key: '#result', beforeInvocation: true }) f() {}",
    'invalid-expression',
    '#result',
    '',
  ],
  ["@Cacheable('a', { key: '@pet.id' }) f() {}", 'unknown-bean', "'pet'", 'pets'],
  ['@Cacheable f() {}', 'invalid-cache', 'names no cache', '@CacheConfig'],
  ["@Cacheable('a', { key: '1', keyGenerator: 'g' }) f() {}", 'invalid-cache', 'both', 'Keep one'],
  ["@Cacheable('a', { keyGenerator: 'pets' }) f() {}", 'invalid-cache', 'generate()', ''],
  ["@Cacheable('a', { cacheManager: 'none' }) f() {}", 'unknown-bean', "'none'", ''],
  ["@Cacheable('a') *f() {}", 'invalid-cache', 'generator', 'array'],
  ["@Cacheable('a', { kye: '1' }) f() {}", 'invalid-decorator', 'kye', 'key'],
  ["@Cacheable('a') static f() {}", 'invalid-decorator', 'static', ''],
  ["@Cacheable('a') #f() {}", 'invalid-decorator', '#f', 'private f'],
  ["@Cacheable('a') get f() { return 1; }", 'invalid-decorator', 'no method', ''],
])('%s is refused', async (member, code, message, remedy) => {
  const { problems } = await failure(open(decorated(`export class Pets {\n${member}\n}`)));
  expect(problems).toMatchObject([
    {
      code,
      message: expect.stringContaining(message),
      remedy: expect.stringContaining(remedy),
      position: { file: expect.stringMatching(/pets\.ts$/), line: 3 },
    },
  ]);
});

test.each([
  ['', 'unknown-bean', "no bean 'cacheManager'"],
  ['<cache:manager redis="redis://redis.invalid"/>', 'invalid-cache', 'cannot wait for Redis'],
  ['<cache:manager><cache:cache name="pet"/></cache:manager>', 'invalid-cache', "'cacheManager' lacks"],
  ['<cache:manager max-entries="0"/>', 'invalid-value', 'max-entries of 0'],
  ['<cache:manager time-to-live="soon"/>', 'invalid-value', 'soon'],
  [
    '<cache:manager><cache:cache name="pets"/><cache:cache name="pets"/></cache:manager>',
    'invalid-cache',
    'twice',
  ],
  ['<cache:manager/><cache:annotation-driven cache-resolver="r"/>', 'invalid-cache', 'not supported'],
])('check refuses the manager %p', async (manager, code, message) => {
  const file = decorated("export class Pets { @Cacheable('pets') f() { return 1; } }", manager);
  const { stdout } = await ioc(join(file, '..'), ['check', 'beans.xml']);
  expect(stdout).toMatch(new RegExp(`error ${code}: .*${message}[^]*: 1 error`));
});

test('check warns of a method that the advice never meets', async () => {
  const file = documentOf({
    operations: '<cache:cacheable method="find"/><cache:cache-evict method="remov"/>',
  });
  const { stdout } = await ioc(join(file, '..'), ['check', 'beans.xml']);
  expect(stdout).toMatch(/warning unknown-method: .*'remov'[^]*Did you mean 'remove'/);
});

const PETS = `
@CacheConfig({ cacheNames: 'pets' })
class Base {
  runs = 0;
  @Cacheable find(id: number) { return ++this.runs; }
}
export class Pets extends Base {
  @Cacheable(['all']) all() { return ++this.runs; }
  @CachePut({ key: '#result.id' }) add(id: number) { return { id }; }
  @CacheEvict({ key: '#pet.id' })
  @CacheEvict('all', { allEntries: true })
  drop(pet: { id: number }) {}
}`;

function expectCaching(pets) {
  expect([pets.find(1), pets.find(1), pets.all(), pets.all()]).toEqual([1, 1, 2, 2]);
  pets.drop({ id: 1 });
  pets.add(2);
  expect([pets.find(1), pets.all(), pets.find(2)]).toEqual([3, 4, { id: 2 }]);
}

test.each([false, true])(
  'decorators repeat and are inherited, with experimentalDecorators %p',
  async (legacy) => {
    const files = {
      'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators: legacy } }),
    };
    expectCaching((await open(decorated(PETS, undefined, files))).getBean('pets'));
  },
);

test('a decorator on a class is for its public methods', async () => {
  const source = `@Cacheable('a') export class Pets {
    runs = 0;
    find() { return this.next(); }
    private next() { return ++this.runs; }
    @CacheEvict('a', { allEntries: true }) reset() { return 'reset'; }
  }`;
  const pets = (await open(decorated(source))).getBean('pets');
  expect([pets.find(), pets.find(), pets.reset(), pets.find()]).toEqual([1, 1, 'reset', 2]);
});

test.each([
  ['set*', 'setName'],
  ['*', 'async setName'],
  ['*', 'start'],
])('an eviction for %s reaches %s(id)', async (pattern, method) => {
  const file = documentOf({
    operations: `<cache:cacheable method="find"/><cache:cache-evict method="${pattern}"/>`,
    files: { 'pets.js': `export class Pets { runs = 0; find(id) { return ++this.runs; } ${method}(id) {} }` },
  });
  const pets = (await open(file)).getBean('pets');
  pets.find(1);
  await pets[method.replace('async ', '')](1);
  expect(pets.find(1)).toBe(2);
});

test("a decorator on a class caches getOrder(id), and none of the container's callbacks", async () => {
  const source = `@Cacheable('a') export class Pets {
    runs = 0;
    getOrder(id: number) { return ++this.runs; }
    getPhase() { return ++this.runs; }
  }`;
  const pets = (await open(decorated(source))).getBean('pets');
  pets.runs = 0;
  expect([pets.getOrder(1), pets.getOrder(1), pets.getPhase(), pets.getPhase()]).toEqual([1, 1, 2, 3]);
});

describe.each(['concurrent.ConcurrentMapCacheManager', 'caffeine.CaffeineCacheManager'])(
  "Spring's %s",
  (name) => {
    const start = (content = '') =>
      open(
        documentOf({
          manager: `<bean id="cacheManager" class="org.springframework.cache.${name}">${content}</bean>`,
        }),
      );

    test('makes caches on demand', async () => {
      const pets = (await start()).getBean('pets');
      expect([await pets.find(1), await pets.find(1), pets.runs]).toEqual([1, 1, 1]);
    });

    test.each([
      '<property name="cacheNames" value="pets, vets"/>',
      '<property name="cacheNames"><set><value>pets</value><value>vets</value></set></property>',
      '<property name="cacheNames" value="${names:pets,vets}"/>',
      '<constructor-arg value="pets, vets"/>',
      '<constructor-arg value="pets"/><constructor-arg value="vets"/>',
      '<constructor-arg><list><value>pets</value><value>vets</value></list></constructor-arg>',
    ])('has only the caches of %s', async (content) => {
      const manager = (await start(content)).getBean('cacheManager');
      expect([manager.getCacheNames(), manager.getCache('other')]).toEqual([['pets', 'vets'], undefined]);
    });

    test.each([
      '<property name="cacheSpecification" value="expireAfterWrite=1m"/>',
      '<property name="cacheNames" ref="pets"/>',
    ])('does not pass over %s', async (content) => {
      const { problems } = await failure(start(content));
      expect(problems).toMatchObject([
        { code: 'invalid-cache', remedy: expect.stringContaining('<cache:manager') },
      ]);
    });
  },
);

test('a hit begins no transaction, whichever element comes first', async () => {
  const source = `import { Transactional } from 'beanwire/tx';
    export class Pets { @Transactional() @Cacheable('a') async find() { return 1; } }
    export class Counting { begun = 0; async execute(_: unknown, work: () => unknown) { this.begun++; return work(); } }`;
  const document = beans(`
    <tx:annotation-driven transaction-manager="counting"/><cache:annotation-driven/><cache:manager/>
    <bean id="pets" class="./pets.ts#Pets"/><bean id="counting" class="./pets.ts#Counting"/>`);
  const context = await open(decorated(source, '', { 'beans.xml': document }));
  await Promise.all([1, 2].map(() => context.getBean('pets').find()));
  await context.getBean('pets').find();
  expect(context.getBean('counting').begun).toBe(1);
});

describe('advice in YAML', () => {
  const yaml = `
cache:
  manager: { max-entries: '\${size:5}', redis: '\${redis:}' }
  advice:
    id: caching
    caching:
      - cache: pets
        cacheable: [{ method: find, key: "#id + '}'" }, { method: peek }]
        cache-evict: { method: reset, all-entries: true }
aop:config:
  advisor: { advice-ref: caching, pointcut: execution(* *(..)) }
beans:
  pets: { class: ./pets.js }`;
  const file = () => join(documentOf({ files: { 'beans.yaml': yaml } }), '../beans.yaml');

  test.each([
    ['run', (options) => open(file(), options)],
    ['compiled', async (options) => (await compiled([file()])).createContext(options)],
  ])('%s, with its placeholders resolved at the start', async (_, load) => {
    const context = await load({ properties: { size: '1' } });
    const pets = context.getBean('pets');
    for (const id of [1, 1, 2, 1]) await pets.find(id);
    await pets.reset();
    await pets.find(1);
    expect(pets.runs).toBe(4);
    await context.close();
  });
});

test('check warns of a property that a parameter or the result lacks', async () => {
  const file = decorated(`interface Pet { id: number; owner?: { name: string } }
    export class Pets {
      @CachePut('a', { key: '#result.owner?.nmae', condition: '#pet.idd > #p0.id and #since.time > 0' })
      async save(pet: Pet, since: Date): Promise<Pet | null> { return pet; }
    }`);
  const { stdout } = await ioc(join(file, '..'), ['check', 'beans.xml']);
  expect(
    Array.from(stdout.matchAll(/warning unknown-property: .* reads '(\w+)'/g), ([, name]) => name),
  ).toEqual(['nmae', 'idd']);
});
