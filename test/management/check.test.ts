import { ioc, project } from '../support/project.js';
import { SERVER, beans, managedProject } from './support.js';

async function problemsIn(body, app = '', make = managedProject) {
  const { stdout } = await ioc(make({ 'beans.xml': beans(body), 'app.ts': app }), ['check', 'beans.xml']);
  return stdout.match(/(?<=^\S+:\d+:\d+ )(?:error|warning) .*/gm) ?? [];
}

test('finds the mistakes in exports', async () => {
  const problems = await problemsIn(
    `<bean id="a" class="./app.ts#A"/><bean id="many" class="./app.ts#A" scope="prototype"/>
    <management:export ref="a" attributes="sise, inner, run, *" operations="size, each, give, both, constructor"/>
    <management:export ref="many" attributes="size"/><management:export ref="a"/><management:export ref="b" attributes="x"/>`,
    `export class A {
      size = 1; private inner = 2;
      run() {} each(callback: () => void) {} give(others: A[]) {}
      both(a: string): void; both(a: number): void; both(a: unknown) {}
    }`,
  );
  expect(problems.sort()).toEqual(
    [
      "'a' exports both(), which has overloads",
      "'a' exports each(), whose parameter 'callback'",
      "'a' exports give(), whose parameter 'others'",
      "'a' exports 'run' as an attribute",
      "'a' exports 'size' as an operation",
      "'a' exports the attribute '*', which it does not have",
      "'a' exports the attribute 'inner', which is not public",
      "'a' exports the attribute 'sise', which it does not have",
      "'a' exports the operation 'constructor', which it does not have",
      "'a' is exported without any member",
      "'many' is exported, but has the scope 'prototype'",
    ]
      .map((text) => `error invalid-export: bean ${text}`)
      .concat("error unknown-bean: 'management:export' refers to 'b'")
      .sort()
      .map((text) => expect.stringContaining(text)),
  );
});

test('warns of members that a JavaScript class does not show', async () => {
  const folder = managedProject({
    'beans.xml': beans(
      '<bean id="a" class="./a.js#A"/><management:export ref="a" attributes="sise" operations="other"/>',
    ),
    'a.js': 'export class A { size = 1; run() {} }',
  });
  const { stdout } = await ioc(folder, ['check', 'beans.xml']);
  expect(stdout.match(/warning invalid-export/g)).toHaveLength(2);
  expect(stdout).toContain("Did you mean 'size'?");
});

test('finds decorators that cannot work', async () => {
  const problems = await problemsIn(
    `${SERVER}<bean id="a" class="./app.ts#A"/><bean id="b" class="./app.ts#B"/><bean id="c" class="./app.ts#A" scope="prototype"/>`,
    `import { ManagedAttribute, ManagedOperation, ManagedResource } from 'beanwire/management';
    @ManagedResource({ objectName: 'x' })
    export class A { @ManagedAttribute() #hidden = 1; @ManagedAttribute() setSize(size: number) {} }
    export class B { @ManagedOperation() run() {} }`,
  );
  expect(problems.sort()).toEqual([
    'error invalid-decorator: @ManagedAttribute stands on a #private member',
    "error invalid-decorator: @ManagedAttribute stands on setSize(), but on nothing that reads 'size'",
    "error invalid-decorator: @ManagedResource has no option 'objectName'",
    "warning ignored-decorator: bean 'b' has @ManagedOperation, which has no effect because its class lacks @ManagedResource",
    "warning ignored-decorator: bean 'c' has @ManagedResource, which has no effect because only singletons with names are exported",
  ]);
});

test('finds the mistakes in settings', async () => {
  expect(
    await problemsIn('<management:server port="70000" timeout="0s" token="short"/><management:server/>'),
  ).toEqual([
    'error invalid-value: the management server cannot have the port 70000',
    'error invalid-value: the management server has a timeout that is not between 1ms and 24d',
    'error invalid-value: the management server has a token of fewer than 16 characters',
    "error schema: 'management:server' is given twice",
  ]);
  expect(await problemsIn('<management:server port="http"/>')).toEqual([
    expect.stringContaining('invalid-value'),
  ]);
});

test('only metrics need prom-client', async () => {
  expect(await problemsIn(SERVER, '', project)).toEqual([]);
  expect(await problemsIn(`${SERVER}<management:metrics/>`, '', project)).toEqual([
    expect.stringContaining('prom-client'),
  ]);
});

test.each([
  ['beans.xml', beans('<context:mbean-export server="a" registration="replaceExisting"/>')],
  ['beans.xml', beans('<context:mbean-server id="a"/>')],
  ['beans.yaml', 'context: { mbean-export: {} }'],
])('refuses JMX, and names what takes its place (%s, %#)', async (name, document) => {
  const { status, stdout } = await ioc(project({ [name]: document }), ['check', name]);
  expect(status).toBe(1);
  expect(stdout.match(/ error .*/g)).toEqual([expect.stringContaining('Node has no JMX')]);
  expect(stdout).toMatch(/<management:server\/>.*<management:export>/);
});
