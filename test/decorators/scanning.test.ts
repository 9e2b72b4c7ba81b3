import { join } from 'node:path';
import { analyse } from '../../src/check/analysis.js';
import { compile } from '../../src/compile/compile.js';
import { IOC, ioc, start, write, xml } from '../support/project.js';
import { SCAN, application, planned } from './support.js';
import { tsc } from './tsc.js';

const scan = (attributes: string, filters = ''): string =>
  `<context:component-scan ${attributes}>${filters}</context:component-scan>`;

describe('a scan', () => {
  const folder = application({
    'com/acme/users.ts': `
      export interface Port {}
      export const Gateway = stereotype(Service);
      @Service export class UserService {}
      @Repository('people') export class UserRepository {}
      @Gateway export class URLParser {}
      @Component export abstract class Base {}
      export class Plain implements Port {}
      @Component class Inner {}
      export { Inner as Renamed };`,
    'com/acme/users.js': '@Service export class UserService {}',
    'com/acme/dist/users.js': '@Service export class UserService {}',
    'com/acme/index.ts': `export * from './users.js';`,
    'com/acme/web/home-page.ts': '@Component export default class {}',
    'com/acme/users.spec.ts': '@Component export class Spec {}',
    'com/acme/__mocks__/users.ts': '@Component export class Mock {}',
    'com/acme/node_modules/x/index.js': '@Component export class Installed {}',
    'com/acme/broken.ts': 'export const = ;',
    'other/extra.ts': '@Component export class Extra {}',
  });
  const namesFor = (body: string): unknown => {
    write(folder, { 'beans.xml': xml(body) });
    const { names, problems } = planned(folder, { properties: { where: 'other' } });
    return problems.length > 0 ? problems : names;
  };
  const filter = (kind: string, type: string, expression: string): string =>
    `<context:${kind}-filter type="${type}" expression="${expression}"/>`;
  const ALL = ['userService', 'people', 'URLParser', 'inner', 'homePage'];

  test('takes each exported component once, under the name that Spring would give it', () => {
    expect(namesFor(scan('base-package="com.acme"'))).toEqual(ALL);
    expect(namesFor(scan('base-package="./${where}, com.acme.web; ./com"'))).toEqual([
      'extra',
      'homePage',
      ...ALL.slice(0, -1),
    ]);
    expect(namesFor(scan('base-package="com.*.web"') + scan('base-package="com.acme.web"'))).toEqual([
      'homePage',
    ]);
  });

  test('takes the files that a path or a glob names', () => {
    expect(namesFor(scan('base-package="./other/extra.ts, ./com/**/home-*.ts"'))).toEqual([
      'extra',
      'homePage',
    ]);
  });

  test("finds aspects by AspectJ's name for their decorator", () => {
    write(folder, {
      'aspects/a.ts': `import { Aspect } from 'beanwire/aop';\n@Aspect export class Audit {}`,
    });
    const include = filter('include', 'annotation', 'org.aspectj.lang.annotation.Aspect');
    expect(namesFor(scan('base-package="./aspects"', include))).toEqual(['audit']);
  });

  test('obeys its filters', () => {
    const excludes =
      filter('exclude', 'annotation', 'org.springframework.stereotype.Repository') +
      filter('exclude', 'annotation', './com/acme/index.ts#Gateway') +
      filter('exclude', 'regex', 'com\\.acme\\.web\\..*') +
      filter('exclude', 'regex', '.*/users.ts#Inner');
    expect(namesFor(scan('base-package="com.acme"', excludes))).toEqual(['userService']);
    write(folder, { 'com/acme/broken.ts': '' });
    const includes =
      filter('include', 'assignable', './com/acme/users.ts#Port') +
      filter('include', 'annotation', 'beanwire#Service');
    expect(namesFor(scan('base-package="com.acme" use-default-filters="false"', includes))).toEqual([
      'userService',
      'URLParser',
      'plain',
    ]);
  });

  test('reports what it cannot find', () => {
    expect(
      namesFor(
        [
          scan('base-package="./nowhere"'),
          scan('base-package="other"', filter('include', 'regex', '(')),
          scan('base-package="other"', filter('include', 'annotation', 'beanwire#Servce')),
          scan('base-package="other"', filter('include', 'assignable', './other/extra.ts#Nothing')),
        ].join('\n'),
      ),
    ).toEqual(
      ['missing-file 2', 'invalid-value 3', 'unknown-export 4', 'unknown-type 5'].map((start) =>
        expect.stringContaining(start),
      ),
    );
  });
});

test("a document's bean overrides a scanned one, before or after the scan, and takes its @Bean methods along", () => {
  const folder = application({
    'src/a.ts': `
      @Service export class First {}
      @Service export class Second {}
      @Configuration export class Config { @Bean made() { return new First(); } }
      export class Other {}`,
  });
  const other = (id: string): string => `<bean id="${id}" class="./src/a.ts#Other"/>`;
  write(folder, { 'beans.xml': xml(other('first') + SCAN + other('second') + other('config')) });
  const { planning, problems } = analyse([join(folder, 'beans.xml')]);
  expect(problems).toEqual([]);
  expect(planned(folder).names).toEqual(['first', 'second', 'config']);
  expect(['first', 'second'].map((name) => planning.definitions.get(name)!.class!.text)).toEqual([
    './src/a.ts#Other',
    './src/a.ts#Other',
  ]);
});

test('conditions see every bean, whatever the order', () => {
  const folder = application({
    'src/a.ts': `
      export interface Cache {}
      @Component @ConditionalOnBean('./a.ts#Cache') export class Warmer {}
      @Component @ConditionalOnMissingBean('./a.ts#Cache') export class Memory implements Cache {}
      @Component @ConditionalOnMissingBean('./a.ts#Cache') export class Spare implements Cache {}
      @Configuration @ConditionalOnProperty('redis.url') @Import(() => Health)
      export class Redis { @Bean(['redisCache', 'remote']) cache(): Cache { return {}; } }
      export class Health { @Value('\${redis.url}') url = ''; }
      @Component @Conditional({ onBean: 'remote', onProperty: 'stats', matchIfMissing: true }) export class Stats {}`,
  });
  const namesWith = (properties: Record<string, string>): unknown => planned(folder, { properties });
  expect(namesWith({})).toEqual({ names: ['warmer', 'memory'], problems: [] });
  expect(namesWith({ 'redis.url': 'x' })).toEqual({
    names: ['warmer', 'redis', 'health', 'redisCache', 'stats'],
    problems: [],
  });
  expect(namesWith({ 'redis.url': 'x', stats: 'False' })).toMatchObject({
    names: expect.not.arrayContaining(['stats']),
  });
});

test('mistakes are reported where they stand in the source', () => {
  const folder = application({
    'src/a.ts': `
      @Service class Hidden {}
      @Service(process.env.NAME) @Scope('prototype', { proxi: true }) export class A {
        @Autowired #secret?: B;
        @Autowired static shared: B;
        @Primary field = 1;
        @PostConstruct start(argument: string) {}
        @EventListener silent() {}
        @EventListener({ condition: '1 +' }) heard(event: string) {}
        @Autowired missing!: Date;
        @Value('many') count = 0;
        @Autowired untyped;
        @Lazy @Autowired all!: B[];
      }
      @Service @Qualifier('x', { parameter: 'secnd' }) @Value('1')
      export class B { constructor(first = 1, second = 2) {} }
      @Service('b') export class C {}
      @Configuration @ConditionalOnProperty('x') @ImportResource('x.xml') export class D {}`,
  });
  expect(planned(folder).problems).toEqual([
    'invalid-decorator 2: @Service stands on Hidden, which its module does not export',
    'invalid-decorator 3: @Service has an argument that is known only at run time',
    "invalid-decorator 3: @Scope has no option 'proxi'",
    "invalid-decorator 4: @Autowired cannot stand on '#secret', which nothing outside the class can reach",
    "invalid-decorator 5: @Autowired cannot stand on the static 'shared'",
    'invalid-decorator 6: @Primary cannot stand on a field',
    'invalid-decorator 7: @PostConstruct stands on start(), which needs arguments',
    'invalid-decorator 8: @EventListener does not say which events silent() hears',
    expect.stringContaining("invalid-expression 9: bean 'a' has an expression for the condition of heard()"),
    "unsatisfied-dependency 10: bean 'a' needs a bean of type Date for property 'missing', but there is none",
    expect.stringContaining('invalid-value 11'),
    expect.stringContaining("unsatisfied-dependency 12: bean 'a' cannot autowire property 'untyped'"),
    expect.stringContaining("invalid-decorator 13: bean 'a' has @Lazy on property 'all'"),
    "invalid-decorator 15: @Qualifier is for the parameter 'secnd', which does not exist",
    'invalid-decorator 15: @Value does not say which parameter it is for',
    "duplicate-bean 17: two scanned beans are named 'b'",
    'invalid-decorator 18: @ImportResource stands on a class that depends on a condition',
  ]);
});

test("annotation-config serves a document's beans, whose own values win", async () => {
  const folder = application({
    'a.ts': `
      import type { ApplicationContext } from 'beanwire';
      const shout = (method: () => string) => function (this: unknown) { return method.call(this).toUpperCase(); };
      const Loud = stereotype(PostConstruct, shout);
      export class Clock {}
      @Value('1', { parameter: 'size' }) @Value('fallback', { parameter: 'label' })
      export class Report {
        @Value('default') title = '';
        @Value('\${pages:4}') pages = 0;
        @Autowired({ type: Clock }) private anything: unknown;
        constructor(readonly size: number, readonly label: string, readonly visit: Visit) {}
        @Loud describe() { return [this.title, this.pages, this.size, this.label, this.anything instanceof Clock].join(); }
        print() { console.log(this.describe(), String(this.visit)); }
      }
      export class Visit {}
      @Configuration export class Config {
        @Bean clock() { return new Clock(); }
        @Bean @Scope('visit', { proxy: true }) visit() { return new Visit(); }
        @Bean @Order(2) static second() { return new Processor('second'); }
        @Bean @Order(1) static first() { return new Processor('first'); }
      }
      export class Processor {
        constructor(readonly label: string) {}
        postProcessAfterInitialization(_: unknown, name: string) { if (name === 'report') console.log(this.label); }
      }`,
    'beans.yaml': `
context: { annotation-config: {} }
beans:
  config: { class: ./a.ts#Config }
  scopes:
    class: org.springframework.beans.factory.config.CustomScopeConfigurer
    properties: { scopes: { map: { visit: { bean: { class: beanwire#AsyncLocalScope } } } } }
  report:
    class: ./a.ts#Report
    run-method: print
    constructor-args: [{ name: label, value: given }]
    properties: { title: mine }
`,
  });
  expect(await ioc(folder, ['run', 'beans.yaml'])).toEqual({
    status: 0,
    stdout: "first\nsecond\nMINE,4,1,GIVEN,TRUE [proxy of bean 'visit']\n",
    stderr: '',
  });
});

test('a scanned aspect advises scanned beans, unless its condition is not met', async () => {
  const folder = application({
    'src/a.ts': `
      import { Aspect, Before } from 'beanwire/aop';
      @Component @Aspect @ConditionalOnProperty('trace')
      export class Tracer { @Before('execution(* greet(..))') trace() { console.log('traced'); } }
      export class Greeter { greet() { console.log('hello'); } }
      @Configuration export class Config { @Bean({ runMethod: 'greet' }) greeter() { return new Greeter(); } }`,
    'beans.xml': xml(`<aop:aspectj-autoproxy/>${SCAN}`),
  });
  const runs = await Promise.all(
    ['true', 'false'].map((value) => ioc(folder, ['run', 'beans.xml', '-D', `trace=${value}`])),
  );
  expect(runs.map(({ stdout, stderr }) => stdout + stderr)).toEqual(['traced\nhello\n', 'hello\n']);
});

test('a compiled condition keeps a secret out of the module', () => {
  const folder = application({
    'src/a.ts': `@Component @ConditionalOnProperty('api.token') export class Client {}`,
  });
  const { module: source } = compile([join(folder, 'beans.xml')], {
    out: join(folder, 'app.js'),
    properties: { 'api.token': 'hunter2' },
  });
  expect(source).toContain('new Client()');
  expect(source).not.toContain('hunter2');
});

test('check --watch notices a new component, and a decorator on an old class', async () => {
  const folder = application({ 'src/a.ts': 'export class Plain {}' });
  const { child, printed, ended } = start(folder, [IOC, 'check', '--watch', 'beans.xml']);
  const needy = (name: string): string =>
    `import { Service } from 'beanwire'; @Service export class ${name} { constructor(date: Date) {} }`;
  await printed('Waiting for changes');
  write(folder, { 'src/deep/b.ts': needy('Fresh') });
  await printed("bean 'fresh' needs");
  write(folder, { 'src/a.ts': needy('Plain') });
  await printed("bean 'plain' needs");
  child.kill();
  expect((await ended).stdout).toContain('src/deep/b.ts:1:');
});

test('a decorator that hands its target to ours is composed of them, in source and as tsc emits it', () => {
  const folder = application({
    'src/a.ts': `
      const Gateway = (name?: string) => (target: Function) => { Object.seal(target); (Service(name))(target); (Lazy)(target); };
      function Worker(...args: [Function]) { return (Component)(...args); }
      function Sometimes(target: Function) { if (Math.random() > 2) return; Service()(target); }
      function Other(target: Function) { Service()(Unrelated); }
      export class Unrelated {}
      @Gateway('pay') export class Stripe {}
      @Gateway() export class Mail {}
      @Worker export class Sweeper {}
      @Sometimes @Other export class Plain {}
      @Worker export default class {}
      @Worker class Hidden {}`,
  });
  const expected = {
    names: ['pay', 'mail', 'sweeper', 'a'],
    problems: [expect.stringContaining('@Component stands on Hidden, which its module does not export')],
  };
  expect(planned(folder)).toEqual(expected);
  const { planning } = analyse([join(folder, 'beans.xml')]);
  expect(['pay', 'sweeper'].map((name) => planning.definitions.get(name)!.lazyInit)).toEqual([true, false]);

  write(folder, { 'beans.xml': xml(scan('base-package="./out"')) });
  for (const [module, experimental] of [
    ['esnext', 'false'],
    ['commonjs', 'false'],
    ['commonjs', 'true'],
  ] as const) {
    const flags = `--noCheck --declaration --outDir out --target es2022 --module ${module} --experimentalDecorators ${experimental}`;
    tsc(folder, ['src/a.ts', ...flags.split(' ')]);
    expect(planned(folder)).toEqual(expected);
  }
});

test('decorators that could not be loaded are warned of, and a run says why it failed', async () => {
  const folder = application({
    'src/a.ts': `\n@Service export class A { constructor(@Value('1') size: number) {} }`,
    'src/b.js': '@Service export class B {}',
  });
  const inScript =
    'invalid-decorator 1: @Service stands in a JavaScript file, and Node cannot run decorators';
  const onParameter = 'invalid-decorator 2: @Value stands on a parameter, which needs experimentalDecorators';
  expect(planned(folder).problems).toEqual([onParameter, inScript]);
  const [checked, ran] = await Promise.all([ioc(folder, ['check']), ioc(folder, ['run'])]);
  expect(checked.status).toBe(0);
  expect(ran.stderr).toMatch(/failed to load: Parameter decorators only work .* \(src\/a\.ts:2:39\)/);
  expect(ran.stderr).not.toContain('esbuild');

  const problemsWith = (tsconfig: string): string[] => {
    write(folder, { 'tsconfig.json': tsconfig });
    return planned(folder).problems;
  };
  expect(problemsWith('{\n// "experimentalDecorators": true\n}')).toEqual([onParameter, inScript]);
  expect(problemsWith('{ "compilerOptions": { "experimentalDecorators": true } }')).toEqual([inScript]);
  expect(problemsWith('{ "extends": "./base.json" }')).toEqual([inScript]);
});
