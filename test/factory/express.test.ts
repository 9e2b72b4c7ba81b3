import { beansWith, events, failure } from '../support/context.js';
import { ROOT, project, start, xml } from '../support/project.js';

// A prototype that is asked for often gets a generated function. Nothing but the speed may show that.
const OFTEN = 200;

const PARTS = `
  export class Leaf { constructor(size = 0) { this.size = size; log('leaf'); if (globalThis.failing) throw new Error('withered'); } }
  export class Tree {
    /** @type {Date} */ planted;
    constructor(...parts) { this.parts = parts; log('tree'); }
    setCrown(crown) { this.top = crown; log('crown'); }
    afterPropertiesSet() { log('set'); }
    init() { log('init'); return globalThis.slow ? Promise.resolve() : this; }
  }
  export class Named { setBeanName(name) { this.name = name; } }`;
const BEANS = `
  <bean id="soil" class="./parts.js#Leaf"/>
  <bean id="leaf" class="./parts.js#Leaf" scope="prototype" c:size="2"/>
  <bean id="named" class="./parts.js#Named" scope="prototype"/>
  <bean id="tree" class="./parts.js#Tree" scope="prototype" init-method="init" p:crown-ref="leaf" p:planted="2026-01-02">
    <constructor-arg ref="soil"/>
    <constructor-arg><map><entry key="');throw 1//" value-ref="leaf"/></map></constructor-arg>
    <constructor-arg><bean class="./parts.js#Leaf"/></constructor-arg>
    <constructor-arg><list><set><ref bean="leaf"/></set><props><prop key="a">b</prop></props></list></constructor-arg>
    <property name="odd name'" value="x"/>
  </bean>`;
const load = beansWith({ 'parts.js': PARTS });

async function warmedUp() {
  const context = await load(BEANS);
  for (let round = 0; round < OFTEN; round++) context.getBean('tree');
  return context;
}

afterEach(() => void (globalThis.failing = globalThis.slow = false));

test('the thousandth instance is built like the first', async () => {
  const context = await load(BEANS);
  const build = (name) => {
    events.length = 0;
    return { bean: context.getBean(name), calls: [...events] };
  };
  for (const name of ['tree', 'named']) {
    const first = build(name);
    for (let round = 0; round < OFTEN; round++) expect(build(name)).toEqual(first);
  }
  const [one, other] = [context.getBean('tree'), context.getBean('tree')];
  expect([one.parts[0] === other.parts[0], one.top === other.top, one.planted === other.planted]).toEqual([
    true,
    false,
    false,
  ]);
});

test('it fails like the first', async () => {
  const [cold, warm] = [await load(BEANS), await warmedUp()];
  globalThis.failing = true;
  const errors = await Promise.all([cold, warm].map((context) => failure(() => context.getBean('tree'))));
  const [expected, actual] = errors.map(({ problems: [{ message, path }], position, cause }) => [
    message,
    path,
    position.column,
    cause.message,
  ]);
  expect(actual).toEqual(expected);
  globalThis.failing = false;
  globalThis.slow = true;
  expect((await failure(() => warm.getBean('tree'))).code).toBe('async-bean');
});

test('it follows a new post-processor, a new definition and the close', async () => {
  const context = await warmedUp();
  context.registerBeanDefinition('leaf', { value: 'replaced' });
  for (let round = 0; round < OFTEN; round++) expect(context.getBean('tree').top).toBe('replaced');
  context.getBeanFactory().addBeanPostProcessor({ postProcessAfterInitialization: (_, name) => name });
  expect(context.getBean('tree')).toBe('tree');

  const closed = await warmedUp();
  await closed.close();
  expect((await failure(() => closed.getBean('tree'))).code).toBe('inactive-context');
});

test('it builds and fails in the same way where code cannot be generated', async () => {
  const main = `import { inspect } from 'node:util';
    import { loadContext } from ${JSON.stringify(`${ROOT}dist/index.js`)};
    let calls;
    globalThis.log = (call) => calls?.push(call);
    const context = await loadContext(['beans.xml']);
    function outcome(mishap) {
      calls = [];
      globalThis[mishap] = true;
      try {
        return inspect([context.getBean('tree'), calls], { depth: null });
      } catch ({ problems }) {
        return JSON.stringify(problems);
      } finally {
        globalThis[mishap] = false;
      }
    }
    const outcomes = () => ['none', 'failing', 'slow'].map(outcome);
    const cold = outcomes();
    const distinct = new Set(Array.from({ length: ${OFTEN} }, () => context.getBean('tree'))).size;
    console.log(JSON.stringify({ cold, distinct, warm: outcomes() }));`;
  const folder = project({ 'parts.js': PARTS, 'beans.xml': xml(BEANS), 'main.js': main });
  const { stdout, stderr } = await start(folder, ['--disallow-code-generation-from-strings', 'main.js'])
    .ended;
  expect(stderr).toBe('');
  const { cold, distinct, warm } = JSON.parse(stdout);
  expect(cold).toEqual(['Tree {', 'withered', 'async-bean'].map((text) => expect.stringContaining(text)));
  expect([distinct, warm]).toEqual([OFTEN, cold]);
});
