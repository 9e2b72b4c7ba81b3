import { IOC, moduleContender } from '../contenders/wiring.js';
import { expectEqual } from '../harness/errors.js';
import { target, times } from '../harness/figures.js';
import { rank, rankingTable } from '../harness/ranking.js';

const ADVISED = Array.from({ length: 8 }, (_, index) => `add${index}`);

/** Each has its own baseline. An unadvised call is so short that noise decides its median, so its best round counts. */
const CASES = [
  { label: 'one advised method', methods: ADVISED.slice(0, 1), limit: 3 },
  { label: 'eight advised methods', methods: ADVISED, limit: 3 },
  { label: 'an unadvised method', methods: ['plain'], limit: 1.1, by: 'min' },
];

const CLASSES = `export class Adder {
${[...ADVISED, 'plain'].map((name) => `  ${name}(sum, amount) { return sum + amount; }`).join('\n')}
}

export class Meter {
  entered = 0;
  left = 0;

  around(joinPoint) {
    this.entered++;
    try { return joinPoint.proceed(); } finally { this.left++; }
  }
}
`;

const DOCUMENT = `<beans xmlns:aop="http://www.springframework.org/schema/aop">
  <bean id="adder" class="./classes.js#Adder"/>
  <bean id="meter" class="./classes.js#Meter"/>
  <aop:config>
    <aop:aspect ref="meter"><aop:around method="around" pointcut="execution(* Adder.add*(..))"/></aop:aspect>
  </aop:config>
</beans>
`;

const INSTANCES = [
  "import { Adder, Meter } from './classes.js';",
  'export const bean = new Adder(), meter = new Meter();',
];
const WRAPPERS = `for (const name of ${JSON.stringify(ADVISED)}) {
  const original = bean[name];
  bean[name] = function (...args) {
    meter.entered++;
    try { return original.apply(this, args); } finally { meter.left++; }
  };
}`;
const BEANS = "export const bean = context.getBean('adder'), meter = context.getBean('meter');";

function contendersFor({ label, methods }) {
  const isAdvised = methods[0] !== 'plain';
  const contender = (details, statements) => ({
    ...moduleContender(details, statements),
    methods,
    isAdvised,
    parameters: { label },
  });
  return [
    isAdvised
      ? contender({ name: 'wrapper', role: 'baseline' }, [...INSTANCES, WRAPPERS])
      : contender({ name: 'plain', role: 'baseline' }, INSTANCES),
    contender({ name: 'beanwire-xml', role: 'ours' }, [
      "const context = await (await import('beanwire')).loadContext(['beans.xml']);",
      BEANS,
    ]),
    contender(
      { name: 'beanwire-compiled', role: 'ours', prepare: [IOC, 'compile', 'beans.xml', '--out', 'app.js'] },
      ["const context = await (await import('./app.js')).createContext();", BEANS],
    ),
  ];
}

export const aop = {
  name: 'aop',
  method:
    'One call of a method that adds two numbers, under one around advice that counts, and under a wrapper ' +
    'that does the same by hand. The unadvised method is on the advised bean, against an instance made with `new`.',
  rounds: 5,

  setUp: () => ({
    files: { 'classes.js': CLASSES, 'beans.xml': DOCUMENT },
    contenders: CASES.flatMap(contendersFor),
  }),

  command: ({ entry, methods }) => ['calls.js', entry, ...methods],

  sample(output, { isAdvised }) {
    const { nanoseconds, calls, expected, metered } = output.json();
    expectEqual('the sum', calls, expected);
    expectEqual('the number of advised calls', metered, isAdvised ? expected : 0);
    return { nanoseconds };
  },

  report(results) {
    const rankings = CASES.map((each) => ({
      ...each,
      ranking: rank(
        results.filter(({ label }) => label === each.label),
        'nanoseconds',
      ),
    }));
    return {
      table: rankings
        .map(({ label, ranking }) => `With ${label}:\n\n${rankingTable(ranking, 'ns')}`)
        .join('\n\n'),
      targets: rankings.flatMap(({ label, limit, by = 'median', ranking }) => {
        const baseline = ranking.find(({ role }) => role === 'baseline');
        return ranking
          .filter(({ role }) => role === 'ours')
          .map((row) =>
            target(row.name, `${label}: ≤ ${limit} × ${baseline.name} (${by})`, {
              value: row[by] / baseline[by],
              limit,
              format: times,
            }),
          );
      }),
    };
  },
};
