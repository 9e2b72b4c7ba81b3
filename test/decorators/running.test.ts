import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT, ioc, start, xml } from '../support/project.js';
import { OUTPUT, shop } from './shop.js';
import { application } from './support.js';
import { tsc } from './tsc.js';

const XML = xml(`
  <context:component-scan base-package="./src"/>
  <bean id="orders" class="./src/orders.js#Orders" run-method="run"/>`);

const YAML = `
beans:
  orders: { class: ./out/orders.js#Orders, run-method: run }
context:
  component-scan: { base-package: out }
`;

function shopWith(experimentalDecorators: boolean, type: string): string {
  const compilerOptions = {
    experimentalDecorators,
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    lib: ['es2023', 'esnext.disposable'],
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    skipLibCheck: true,
    declaration: true,
    rootDir: 'src',
    outDir: 'out',
  };
  return application({
    ...shop(experimentalDecorators),
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'beans.xml': XML,
    'beans.yaml': YAML,
    'main.mjs': `import { run } from './app.mjs'; await run();`,
  });
}

const ran = { status: 0, stdout: OUTPUT, stderr: '' };

describe.each([
  ['standard decorators in ES modules', false, 'module'],
  ['experimentalDecorators in CommonJS', true, 'commonjs'],
])('%s', (_, experimental, type) => {
  let folder: string;
  beforeAll(() => void (folder = shopWith(experimental, type)));

  test('run from TypeScript', async () => {
    expect(await ioc(folder, ['run', 'beans.xml'])).toEqual(ran);
  });

  test('type-check, and run from what tsc emits, as they are and compiled', async () => {
    tsc(folder, []);
    copyFileSync(join(folder, 'src/more.xml'), join(folder, 'out/more.xml'));
    expect(await ioc(folder, ['run', 'beans.yaml'])).toEqual(ran);
    expect(await ioc(folder, ['compile', 'beans.yaml', '--out', 'app.mjs'])).toMatchObject({ status: 0 });
    expect(await start(folder, ['main.mjs']).ended).toEqual(ran);

    const changed = await start(folder, ['main.mjs'], { CLOCK_FIXED: 'on', MAIL_ENABLED: 'yes' }).ended;
    expect(changed.stderr).toMatch(/compiled-otherwise: .*clock\.fixed/);
    expect(changed.stderr).not.toContain('mail.enabled');
  }, 60_000);
});

test('a compiled and bundled application has no parser in it', async () => {
  const folder = shopWith(false, 'module');
  expect(await ioc(folder, ['compile', 'beans.xml', '--out', 'app.mjs'])).toMatchObject({ status: 0 });
  const outfile = join(folder, 'bundle.mjs');
  buildSync({
    entryPoints: [join(folder, 'main.mjs')],
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    outfile,
  });
  expect(readFileSync(outfile, 'utf8').match(/oxc-parser|fast-xml-parser|chunks\/planning/g)).toBeNull();
  expect(await start(folder, [outfile]).ended).toEqual(ran);
});

test('a private member of emitted code has the type that metadata names, and check warns without one', async () => {
  const folder = application({
    'src/a.ts': `
      @Service export class Clock {}
      @Service export class Report {
        @Value('8') private pages!: number;
        @Autowired private time!: Clock;
        @Autowired private use(source: Clock) { console.log(this.pages + 1, source === this.time); }
      }`,
    'beans.xml': xml('<context:component-scan base-package="./out"/>'),
  });
  const flags = [
    'src/a.ts',
    '--noCheck',
    '--declaration',
    '--experimentalDecorators',
    '--module',
    'esnext',
    '--target',
    'es2022',
    '--outDir',
    'out',
  ];
  tsc(folder, flags);
  const { stdout } = await ioc(folder, ['check', 'beans.xml']);
  expect(stdout).toMatch(
    /untyped-literal: .*'pages'[^]*make it protected[^]*cannot autowire property 'time'/,
  );
  tsc(folder, [...flags, '--emitDecoratorMetadata']);
  expect(await ioc(folder, ['run', 'beans.xml'])).toMatchObject({ status: 0, stdout: '9 true\n' });
});

test('a test context builds, replaces and spies on scanned beans', async () => {
  const folder = application({
    'src/a.ts': `
      @Component @ConditionalOnProperty('absent') export class Never {}
      @Configuration export class Config {
        @Bean clock() { return { now: 1 }; }
        @Bean zone() { return { name: () => 'UTC' }; }
        @Bean report() { return { at: \`\${this.clock().now} \${this.zone().name()}\` }; }
      }`,
    'main.js': `
      import { closeTestContexts, testContext } from 'beanwire/testing';
      const context = await testContext('beans.xml', { only: ['report'], replace: { clock: { now: 2 } }, spy: ['zone'] });
      console.log(context.getBean('report').at, context.callsTo('zone', 'name').length, context.getBeanDefinitionNames().includes('never'));
      await closeTestContexts();`,
  });
  expect(await start(folder, ['main.js']).ended).toEqual({
    status: 0,
    stdout: '2 UTC 1 false\n',
    stderr: '',
  });
});

test('check, beans, explain and graph see the scanned beans', async () => {
  const folder = shopWith(false, 'module');
  const [check, beans, explain, graph] = await Promise.all([
    ioc(folder, ['check', 'beans.xml', '--strict', '--all-profiles']),
    ioc(folder, ['beans', 'beans.xml', '-D', 'clock.fixed=true', '-D', 'mail.enabled=no']),
    ioc(folder, ['explain', 'orders', 'beans.xml']),
    ioc(folder, ['graph', 'beans.xml', '--format', 'dot']),
  ]);
  expect(check).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('4 sets of profiles: no problems'),
  });
  expect(beans.stdout).toMatch(/^clock +storageConfig\.fixedClock\(\) .*src\/storage\/config\.ts:13$/m);
  expect(beans.stdout).not.toMatch(/mailer|voucher/);
  expect(explain.stdout).toMatch(/argument 0 \(gateway\) +→ wire/);
  expect(explain.stdout).toMatch(/argument 2 \(audit\) +→ audit/);
  expect(explain.stdout).toMatch(/call connect\(\) +list of 2/);
  expect(explain.stdout).not.toContain('override');
  expect(graph.stdout).toMatch(/^ +b4 -> b3 \[label="\(settings\)"/m);
});
