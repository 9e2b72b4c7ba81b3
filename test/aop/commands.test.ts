import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, ioc, project, start, xml } from '../support/project.js';
import { aspect } from './support.js';

const FILES = {
  'shop.ts': `
    export const Audited = (_options: { label: string }) => (..._: unknown[]): void => {};
    export class Orders {
      @Audited({ label: 'sale' }) place(item: string): string { return 'placed ' + item; }
      fail(): void { throw new Error('sold out'); }
    }
    export interface Named { title(): string }
    export class Title implements Named { title(): string { return 'introduced'; } }
    export class Main {
      constructor(readonly orders: Orders & Named) {}
      main(): void {
        console.log(this.orders.place('tea'), this.orders.title());
        try { this.orders.fail(); } catch {}
      }
    }`,
  'aspects.ts': `
    import { Order } from 'beanwire';
    import { After, AfterReturning, AfterThrowing, Around, Aspect, Before, DeclareParents, Pointcut } from 'beanwire/aop';
    import type { JoinPoint, ProceedingJoinPoint } from 'beanwire/aop';
    import { type Named, Title } from './shop.js';

    export class Shared { @Pointcut('within(./shop.ts#Orders)') orders(): void {} }

    @Aspect()
    export class Audit {
      @DeclareParents('Orders', { defaultImpl: Title }) named?: Named;
      @Pointcut('Shared.orders() && args(what)') withItem(what: string): void {}
      @After('Shared.orders()') done(at: JoinPoint): void { console.log('done', at.getSignature().getName()); }
      @Before('withItem(item) && @annotation(audited)') record(item: string, audited: { label: string }): void { console.log(audited.label, item); }
      @AfterReturning({ pointcut: 'withItem(*)', returning: 'result' }) got(result: string): void { console.log('got', result); }
      @AfterThrowing('Shared.orders()', { throwing: 'error' }) failed(error: Error): void { console.log(error.message); }
    }

    @Aspect @Order(1)
    export class Upper {
      @Around('execution(* place(..))') shout(call: ProceedingJoinPoint): unknown { return call.proceed(['TEA']); }
    }`,
  'beans.yaml': `
    aop:aspectj-autoproxy: {}
    beans:
      audit: { class: ./aspects.ts#Audit }
      upper: { class: ./aspects.ts#Upper }
      orders: { class: ./shop.ts#Orders }
      main: { class: ./shop.ts#Main, run-method: main, constructor-args: [{ ref: orders }] }`,
};
const OUTPUT = 'sale TEA\ngot placed TEA\ndone place\nplaced TEA introduced\nsold out\ndone fail\n';

function installed(files) {
  const folder = project({ ...FILES, ...files });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/beanwire'));
  return folder;
}

test.each([false, true])(
  'decorated aspects type-check and run, with experimentalDecorators %s',
  async (experimentalDecorators) => {
    const compilerOptions = {
      experimentalDecorators,
      target: 'es2022',
      module: 'nodenext',
      strict: true,
      skipLibCheck: true,
      declaration: true,
      outDir: 'out',
      rootDir: '.',
    };
    const folder = installed({
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'out/beans.yaml': FILES['beans.yaml'].replaceAll('.ts#', '.js#'),
    });
    expect(await start(folder, [join(ROOT, 'node_modules/typescript/bin/tsc')]).ended).toMatchObject({
      status: 0,
      stdout: '',
    });
    const fine = { status: 0, stdout: OUTPUT, stderr: '' };
    expect(await ioc(folder, ['run', 'beans.yaml'])).toEqual(fine);
    expect(await ioc(folder, ['compile', 'out/beans.yaml', '--out', 'out/app.js'])).toMatchObject({
      status: 0,
    });
    expect(
      await start(folder, ['--input-type=module', '-e', "(await import('./out/app.js')).run([])"]).ended,
    ).toEqual(fine);
  },
);

test('explain lists advice in order, and the graph has one arrow to each aspect', async () => {
  const folder = installed({});
  const [explained, drawn] = await Promise.all([
    ioc(folder, ['explain', 'orders', 'beans.yaml']),
    ioc(folder, ['graph', 'beans.yaml', '--format', 'json']),
  ]);
  expect(explained.stdout.replace(/ +/g, ' ')).toContain(
    [
      ' around → upper.shout(), order 1 aspects.ts:21',
      ' before → audit.record() aspects.ts:14',
      ' after-throwing → audit.failed() aspects.ts:16',
      ' after-returning → audit.got() aspects.ts:15',
      ' after → audit.done() aspects.ts:13',
    ].join('\n'),
  );
  const graph = JSON.parse(drawn.stdout);
  expect(
    Object.values(graph)
      .flat()
      .filter(({ from }) => from)
      .map(({ from, to, kind }) => `${from} ${kind} ${to}`),
  ).toEqual(['orders advice upper', 'orders advice audit', 'main reference orders']);
});

test('converting keeps the order of mixed advice', async () => {
  const advice = ['before a', 'after b', 'before c', 'around d'].map((line) => `${line} bean(*)`);
  const folder = project({ 'beans.xml': xml(aspect('x', ...advice)) });
  await ioc(folder, ['convert', 'beans.xml', '--out', 'beans.yaml']);
  const { stdout } = await ioc(folder, ['convert', 'beans.yaml']);
  expect(
    Array.from(
      stdout.matchAll(/<aop:(\w+) method="(\w)"/g),
      ([, kind, method]) => `${kind} ${method} bean(*)`,
    ),
  ).toEqual(advice);
});

test('beanwire/aop loads nothing of planning', () => {
  const files = new Set([join(ROOT, 'dist/aop.js')]);
  for (const file of files) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/^import .*"(\.[^"]+)";$/gm))
      files.add(join(file, '..', path));
  }
  expect([...files].filter((file) => /planning|core/.test(file.slice(ROOT.length)))).toEqual([]);
});
