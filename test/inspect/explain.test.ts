import { ioc, project, xml } from '../support/project.js';
import { HOSTILE, HOSTILE_NAMES, SHOP } from './shop.js';

/** Without the padding of the columns. */
const squeezed = (text) => text.replace(/ {2,}/g, '  ');

describe.each(['beans.xml', 'beans.yaml'])('%s', (file) => {
  const explain = async (...args) => {
    const { stdout, ...rest } = await ioc(project(SHOP), ['explain', ...args, file], { DB_PORT: '6432' });
    expect(rest).toEqual({ status: 0, stderr: '' });
    return stdout.replaceAll(file, 'beans.xml');
  };

  test('tells where each value comes from, what it becomes, and why a bean was autowired', async () => {
    expect(await explain('checkout', '-D', 'retries=3')).toBe(`orders: Orders (beans.xml:17)
  aliases               checkout
  class                 ./shop.ts#Orders       beans.xml:13
                          inherited from 'service'
  parent                service                beans.xml:17
  scope                 singleton              by default
  init-method           open                   beans.xml:13
                          inherited from 'service'
  autowire              constructor
  depends-on            → migrations           beans.xml:17
  argument 0 (pool)     → db                   beans.xml:18
                          an alias of 'pool'
  argument 1 (gateway)  → card
                          autowired: it is the primary one of 2 beans of type Gateway
  argument 2 (all)      an array of Gateway
    [0]                 → card
                          autowired: it is of type Gateway
    [1]                 → invoice
                          autowired: it is of type Gateway
  property retries      "3"                    beans.xml:14
                          inherited from 'service'
                          \${retries} from -D
                          converted to the number 3
  property tags         list of 2              beans.xml:21
                          merged with the value at beans.xml:15
                          converted to a set
    [0]                 "base"                 beans.xml:15
                          inherited from 'service'
    [1]                 "\${tag}"               beans.xml:21
                          has a placeholder without a value
                          converted to a string
  property region       "eu"                   override.properties:1
                          set by a property override
                          replaces the value at beans.xml:19
  property endpoint     "https://example.org"  beans.xml:20
                          converted to a URL
  property audit        inner bean Audit       beans.xml:22
    class               ./shop.ts#Audit        beans.xml:22
    property pool       → pool                 beans.xml:22
  property cart         → cart                 beans.xml:23
                          lazy: fetched on first use
  property receipts     → receipt              beans.xml:24
                          given as a provider, which fetches it when asked

No bean uses it.
`);
  });

  test('tells the source of each placeholder, and who uses the bean', async () => {
    expect(await explain('pool')).toBe(`pool: Pool (beans.xml:4)
  aliases                db
  class                  ./shop.ts#Pool                     beans.xml:4
  scope                  singleton                          by default
  argument 0 (url)       "pg://primary:6432"                beans.xml:5
                           \${db.host} is "primary", from app.properties:1
                           \${db.port} is "6432", from the environment
  argument 1 (password)  ******                             beans.xml:6
  argument 2 (size)      not given, so its default applies

Used by
  cart    property 'pool'   beans.xml:10
  orders  argument 'pool'   beans.xml:18
  orders  property 'audit'  beans.xml:22
`);
  });
});

test('no secret is shown, however it gets into a bean', async () => {
  const folder = project({
    'vault.ts': `export class Vault { constructor(pin: string, password: string) {} [key: string]: unknown }
      export class Settings { port = 0; apiKey = '' }
      export const KEY = 'leak-constant';`,
    'beans.xml': xml(`<bean id="vault" class="./vault.ts#Vault" p:password="leak-named" p:dsn="\${db.secret}">
      <constructor-arg value="open"/>
      <constructor-arg value="leak-positional"/>
      <property name="url" value="pg://me:\${pw}@host"/>
      <property name="unset" value="jdbc:\${db.password:leak-default} \${missing}"/>
      <property name="options"><map><entry key="token" value="leak-entry"/></map></property>
      <property name="passphrase"><bean class="java.lang.String" c:_0="leak-inner"/></property>
      <property name="settings"><bean class="./vault.ts#Settings"><context:bind prefix="app"/></bean></property>
    </bean>
    <bean id="dbPassword" class="java.lang.String" c:_0="leak-string"/>
    <util:constant id="key" static-field="./vault.ts#KEY"/>`),
  });
  const flags = ['pw=leak-part', 'app.port=80', 'app.api-key=leak-bound'].flatMap((each) => ['-D', each]);
  const [text, page] = await Promise.all(
    [
      ['explain', 'vault'],
      ['graph', '--format', 'html'],
    ].map((args) => ioc(folder, [...args, ...flags], { DB_SECRET: 'leak-variable' })),
  );
  expect([text.status, page.status]).toEqual([0, 0]);
  expect((text.stdout + page.stdout).match(/leak-\w+/g)).toBeNull();
  for (const line of [
    '"open"',
    '"pg://me:******@host"',
    '${db.secret} from the environment',
    '${app.port} from -D',
    'property apiKey  ******',
  ])
    expect(squeezed(text.stdout)).toContain(line);
});

test('explains a bean that has mistakes, and suggests a name for one that does not exist', async () => {
  const folder = project({
    'beans.yaml': `beans:
  mailer: { class: "\${mailer:./lost.ts}", constructor-args: [{ ref: smtp }], aop:scoped-proxy: {}, primary: true }`,
  });
  const [known, unknown] = await Promise.all(
    ['mailer', 'mialer'].map((name) => ioc(folder, ['explain', name])),
  );
  expect(known).toMatchObject({ status: 1, stderr: expect.stringContaining('error unknown-module') });
  expect(squeezed(known.stdout)).toContain('class  ./lost.ts  beans.yaml:2\n  ${mailer} from its default');
  expect(squeezed(known.stdout)).toContain(
    'scoped-proxy  true\n  primary  true\n  argument 0  → smtp  beans.yaml:2\n  not defined',
  );
  expect(unknown).toMatchObject({ status: 1, stdout: '' });
  expect(unknown.stderr).toContain(
    "error: no bean is named 'mialer'\n  Did you mean 'mailer' (beans.yaml:2)?",
  );
});

test('control characters do not reach the terminal', async () => {
  const { stdout } = await ioc(project(HOSTILE), ['explain', HOSTILE_NAMES[4], 'beans.json']);
  expect(stdout).toContain('�[2J�end�line: Thing');
  expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
});
