import { xml } from '../support/project.js';
import { placesOf, reportOn } from './support.js';

const POOL = '<bean id="pool" class="./classes.ts#Pool"/>';
const USERS = '<bean id="users" class="./classes.ts#Users"><constructor-arg ref="pool"/></bean>';
const USERS_YAML = 'beans:\n  users: { class: ./classes.ts#Users, constructor-args: [{ ref: pool }] }';
const importing = (resource) => `<import resource="${resource}"/>`;

test('files that are named are one application, and files that are found are one each', () => {
  const files = { 'pool.xml': xml(POOL), 'users.yaml': USERS_YAML };
  expect(reportOn(files, ['pool.xml', 'users.yaml'])).toMatchObject({
    problems: [],
    summary: { applications: 1, documents: 2, beans: 2 },
  });
  for (const target of ['.', '*', '*.{xml,yaml}']) {
    const report = reportOn(files, [target]);
    expect(placesOf(report)).toEqual(['users.yaml:2 unknown-bean']);
    expect(report.summary.applications).toBe(2);
  }
  expect(reportOn(files, ['pool.xml', 'users.yaml', '.']).summary).toMatchObject({
    applications: 1,
    errors: 0,
  });
});

test.each([
  ['plainly', importing('users-live.yaml')],
  ['under another profile', `<beans profile="live">${importing('users-live.yaml')}</beans>`],
  ['by a glob', importing('*.yaml')],
  ['from the classpath', importing('classpath*:**/users-*.yaml')],
  ['through a placeholder', importing('optional:users-${stage:${tier:dev}}.yaml')],
  ['through a placeholder alone', importing('${users:users-live.yaml}')],
  ['through a document further down', importing('parts/all.xml')],
])('a document that is imported %s is no application', (_how, statement) => {
  const report = reportOn({
    'beans.xml': xml(POOL + statement),
    'users-live.yaml': USERS_YAML,
    ...(statement.includes('parts') && { 'parts/all.xml': xml(importing('classpath:users-live.yaml')) }),
  });
  expect(report).toMatchObject({ problems: [], summary: { applications: 1 } });
});

test.each([
  ['syntax', `${importing('users.xml')}<bean>`],
  ['missing-file', POOL + importing('usres.xml')],
])('%s in a document raises no problems in its parts', (code, body) => {
  expect(placesOf(reportOn({ 'beans.xml': xml(body), 'users.xml': xml(USERS) }))).toEqual([
    `beans.xml:2 ${code}`,
  ]);
});

test('documents that import each other are checked once, with all that they import', () => {
  const report = reportOn({
    'a.xml': xml(USERS),
    'b.xml': xml(importing('c.yaml') + POOL),
    'c.yaml': 'imports: [b.xml, a.xml]',
  });
  expect(placesOf(report)).toEqual(['c.yaml:1 import-cycle']);
  expect(report.summary).toMatchObject({ applications: 1, documents: 3 });
});

test('other files are passed over, and finding no document fails', () => {
  const others = {
    'pom.xml': '<project><beans/></project>',
    'compose.yaml': 'services:\n  db: { image: postgres }',
    'photo.xml': Buffer.from([0xff, 0xd8, 0xff, 0]),
    'node_modules/lib/beans.xml': xml(USERS),
    '.cache/beans.xml': xml(USERS),
  };
  expect(reportOn({ ...others, 'beans.xml': xml(POOL) })).toMatchObject({
    problems: [],
    summary: { documents: 1 },
  });
  for (const target of ['.', '**/*.yaml', 'absent'])
    expect(placesOf(reportOn(others, [target]))).toEqual(['missing-file']);
});

test('a problem in a shared document is told once, with the applications that have it unless all do', () => {
  const { problems } = reportOn({
    'shared.xml': xml(`${USERS}\n<bean class="./classes.ts#Pol"/>`),
    'shop.xml': xml(importing('shared.xml') + POOL),
    'admin.yaml': 'imports: shared.xml',
  });
  expect(problems.map(({ code, applications }) => [code, applications])).toEqual([
    ['unknown-bean', ['admin.yaml']],
    ['unknown-export', undefined],
  ]);
});

test('each application has its own folder as its classpath', () => {
  const report = reportOn({
    'one/beans.xml': xml('<bean class="app.Main" p:size="1"/>'),
    'one/app/Main.ts': 'export class Main { size = 0; }',
    'two/beans.xml': xml('<bean class="app.Main" p:name="two"/>'),
    'two/app/Main.ts': 'export class Main { name = ""; }',
  });
  expect(report).toMatchObject({ problems: [], summary: { applications: 2 } });
});

test('a missing env file is a problem in the report', () => {
  expect(placesOf(reportOn({ 'beans.xml': xml(POOL) }, ['.'], { envFiles: ['.env'] }))).toEqual([
    'missing-file',
  ]);
});
