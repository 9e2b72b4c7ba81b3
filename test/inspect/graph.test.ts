import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ioc, project, xml } from '../support/project.js';
import { HOSTILE, SHOP } from './shop.js';

const summary = ({ edges }) =>
  edges.map(({ from, to, kind, through, name }) => `${from} → ${to}: ${kind}, ${through} ${name}`);

async function graphOf(files, ...args) {
  const { stdout, ...rest } = await ioc(project(files), ['graph', '--format', 'json', ...args]);
  return { ...rest, ...JSON.parse(stdout) };
}

test.each(['beans.xml', 'beans.yaml'])('the beans and edges of %s', async (file) => {
  const graph = await graphOf(SHOP, file);
  expect(graph).toMatchObject({ status: 0, stderr: '' });
  expect(graph.beans.filter(({ anonymous }) => !anonymous).map(({ name }) => name)).toEqual(
    'pool card invoice cart receipt migrations orders systemEnvironment'.split(' '),
  );
  expect(graph.beans.find(({ name }) => name === 'cart')).toMatchObject({
    type: 'Cart',
    scope: 'prototype',
    scopedProxy: true,
    file,
    line: 10,
  });
  expect(summary(graph)).toEqual([
    'cart → pool: reference, property pool',
    'migrations → systemEnvironment: reference, property home',
    'orders → migrations: depends-on, attribute depends-on',
    'orders → pool: reference, argument pool',
    'orders → card: autowired, argument gateway',
    'orders → card: autowired, argument all',
    'orders → invoice: autowired, argument all',
    'orders → pool: reference, property audit',
    'orders → cart: lazy, property cart',
    'orders → receipt: lazy, property receipts',
  ]);
  expect(graph.edges[4].reason).toBe('it is the primary one of 2 beans of type Gateway');
});

test('Mermaid is the default, and the extension of --out picks another format', async () => {
  const folder = project(SHOP, 'a #1 100%');
  const [{ stdout }] = await Promise.all([
    ioc(folder, ['graph']),
    ioc(folder, ['graph', '--out', 'new/beans.dot']),
  ]);
  expect(stdout).toMatch(/^flowchart LR\n/);
  for (const line of [
    'b5["cart<br>Cart<br>«prototype»"]',
    'b8 --o|"depends-on"| b7',
    'b8 -->|"(pool), audit"| b2',
    'b8 ==>|"(gateway), (all)"| b3',
    'b8 -.->|"cart"| b5',
    'class b5,b6 scope1',
  ])
    expect(stdout).toContain(`  ${line}\n`);

  const dot = readFileSync(join(folder, 'new/beans.dot'), 'utf8');
  expect(dot).toMatch(/^digraph beans \{\n[^]*\}\n$/);
  for (const start of [
    'b8 -> b7 [label="depends-on", style=dotted',
    'b8 -> b3 [label="(gateway), (all)", style=bold',
    'b8 -> b5 [label="cart", style=dashed',
  ])
    expect(dot).toContain(start);
});

test('--focus keeps what a bean needs and what needs it', async () => {
  const { beans } = await graphOf(SHOP, '--focus', 'cart');
  expect(beans.map(({ name }) => name)).toEqual(['pool', 'cart', 'orders']);
});

test('beans with mistakes keep their edges, and an inner scoped proxy stays with its owner', async () => {
  const graph = await graphOf({
    ...SHOP,
    'beans.xml': xml(`<bean id="pool" class="./lost.ts" c:_0-ref="audit" p:other-ref="nowhere"/>
      <bean id="audit" class="./shop.ts#Audit">
        <property name="pool"><bean class="./shop.ts#Cart" scope="prototype" p:pool-ref="pool"><aop:scoped-proxy/></bean></property>
      </bean>`),
  });
  expect(graph).toMatchObject({ status: 1, stderr: expect.stringContaining('error unknown-module') });
  expect(graph.beans).toMatchObject([
    { name: 'pool', errors: ['unknown-module', 'unknown-bean'] },
    { name: 'audit' },
  ]);
  expect(summary(graph)).toEqual([
    'pool → audit: reference, argument 0',
    'audit → pool: lazy, property pool',
  ]);
});

test('names stay text in Mermaid and DOT', async () => {
  const folder = project(HOSTILE);
  const [mermaid, dot] = await Promise.all(
    ['mermaid', 'dot'].map((format) => ioc(folder, ['graph', 'beans.json', '--format', format])),
  );
  const labels = [...mermaid.stdout.matchAll(/^ {2}b\d\["((?:[\w ().-]|#\d+;)+)<br>Thing"\]$/gm)];
  expect(labels).toHaveLength(6);
  expect(labels[3][1]).toContain('#36;#8288;#36;x');
  expect(labels[1][1]).toBe('a#34;#93; --#62; b#91;#34;c');
  expect(dot.stdout.match(/^ {2}b\d \[label="(?:[^"\\\n]|\\.)+", fillcolor/gm)).toHaveLength(6);
  expect(dot.stdout).toContain(String.raw`label="\"; evil -> x; \\\nThing"`);
  expect(dot.stdout).toContain('&amp;lt;');
});

test('nothing is written over a document, for a document that is missing, or past the limit of a page', async () => {
  const many = Array.from({ length: 1001 }, (_, index) => `<bean id="b${index}" class="./thing.js"/>`);
  const folder = project({ ...HOSTILE, 'many.xml': xml(many.join('\n')) });
  const results = await Promise.all(
    [
      ['beans.json', 'beans.json'],
      ['lost.xml', 'graph.html'],
      ['many.xml', 'graph.html'],
    ].map(([file, out]) => ioc(folder, ['graph', file, '--out', out])),
  );
  expect(results).toMatchObject(
    ['is one of the bean documents', 'missing-file', 'a page holds up to 1000 beans'].map((words) => ({
      status: 1,
      stderr: expect.stringContaining(words),
    })),
  );
  expect(readFileSync(join(folder, 'beans.json'), 'utf8')).toBe(HOSTILE['beans.json']);
  expect(existsSync(join(folder, 'graph.html'))).toBe(false);
});
