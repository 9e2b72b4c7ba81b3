import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { BeansError } from '../../../src/diagnostics/errors.js';
import { isEnvFile, readPropertyFile } from '../../../src/environment/property-files/read-property-file.js';

const folder = mkdtempSync(join(tmpdir(), 'property-files-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function read(name: string, content: string | Buffer): Record<string, string> {
  return Object.fromEntries(
    [...readPropertyFile(saved(name, content))].map(([key, { text }]) => [key, text]),
  );
}

function failureOf(name: string, content: string): BeansError | undefined {
  try {
    read(name, content);
    return undefined;
  } catch (error) {
    if (error instanceof BeansError) return error;
    throw error;
  }
}

describe('.properties', () => {
  test.each([
    Buffer.from('\ufeffname=Zoë\r\n'),
    Buffer.from('\ufeffname=Zoë\r\n', 'utf16le'),
    Buffer.from('name=Zoë', 'latin1'),
  ])('reads the same in each encoding (%#)', (bytes) => {
    expect(read('a.properties', bytes)).toEqual({ name: 'Zoë' });
  });

  test('another code page must be named, unless only comments use it', () => {
    const cyrillic = '\xcc\xee\xf0\xe5';
    const file = saved('a.properties', Buffer.from(`name=${cyrillic}`, 'latin1'));
    expect(() => readPropertyFile(file)).toThrow('UTF-8');
    expect(readPropertyFile(file, { encoding: 'windows-1251' }).get('name')?.text).toBe('Море');
    expect(read('a.properties', Buffer.from(`# ${cyrillic}\na=1`, 'latin1'))).toEqual({ a: '1' });
  });
});

test("Java's XML form of properties", () => {
  const text = `<?xml version="1.0"?>
    <!DOCTYPE properties SYSTEM "properties.dtd">
    <properties>
      <comment>Notes</comment>
      <!-- <entry key="old">0</entry> -->
      <entry key="a&amp;b"> &#233;&lt;<![CDATA[&lt;</entry>]]></entry>
      <entry key='empty'/>
    </properties>`;
  expect(read('a.xml', text)).toEqual({ 'a&b': ' é<&lt;</entry>', empty: '' });
});

describe('YAML and JSON', () => {
  const flat = {
    'a.v': '1.10',
    'a.none': '',
    'a.b[0].c': 'x',
    'l[0]': '1',
    'l[1]': 'true',
    l: '1,true',
    e: '',
  };

  test('both flatten alike, and scalars keep their text', () => {
    expect(read('a.yml', 'a:\n  v: 1.10\n  none: ~\n  b:\n    - c: "x"\nl: [1, true]\ne: []')).toEqual(flat);
    expect(read('a.json', '{"a":{"v":1.10,"none":null,"b":[{"c":"\\u0078"}]},"l":[1,true],"e":[]}')).toEqual(
      flat,
    );
  });

  test('own keys win over merged ones', () => {
    const text = 'a: &a { x: 1, y: 1 }\nb: &b { y: 2, z: 2 }\nc: { x: 3, <<: [*a, *b] }';
    expect(read('a.yaml', text)).toMatchObject({ 'c.x': '3', 'c.y': '1', 'c.z': '2' });
  });

  test('a later document wins, and replaces a list whole', () => {
    expect(read('a.yaml', 'a: 1\nb: 1\nl: [x, y]\n---\n---\nb: 2\nl: [z]')).toEqual({
      a: '1',
      b: '2',
      'l[0]': 'z',
      l: 'z',
    });
  });

  test.each(['a.yaml', 'a.json'])('a blank %s has no keys', (name) => {
    expect(read(name, '\n')).toEqual({});
  });

  test('aliases that multiply and deep nesting are refused', () => {
    const levels = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(9)}]`);
    expect(failureOf('a.yaml', ['k0: &k0 x', ...levels].join('\n'))?.code).toBe('limit-exceeded');
    const deep = `{"a":${'['.repeat(20_000)}${']'.repeat(20_000)}}`;
    expect(['a.yaml', 'a.json'].map((name) => failureOf(name, deep)?.code)).toEqual([
      'limit-exceeded',
      'limit-exceeded',
    ]);
  });
});

describe('.env', () => {
  test('is told by its name', () => {
    expect(['.env', 'x/.env.local', 'live.env'].every(isEnvFile)).toBe(true);
    expect(['.env.yaml', 'env', 'app.environment'].some(isEnvFile)).toBe(false);
    expect(readPropertyFile(saved('vars', 'A="1"'), { format: 'env' }).get('A')?.text).toBe('1');
  });

  test.each([
    ['export A = 1 # note', '1'],
    ['A=', ''],
    ['A=\nnot an assignment', ''],
    ['A="x # y" # "note"', 'x # y'],
    ['A="x\\ny"', 'x\ny'],
    ["A='x\\ny'", 'x\\ny'],
    ['A=`x\nB=y`', 'x\nB=y'],
    ['A="C:\\data\\"', 'C:\\data\\'],
    ['A="{"k":1}"', '{"k":1}'],
    ['A="open', '"open'],
    ['# A=0\nA=1\nA=a=b', 'a=b'],
  ])('%j', (text, value) => {
    expect(read('.env', text)).toEqual({ A: value });
  });
});

test.each([
  ['a.properties', '# note\nk = \\\n  v', 3, 3],
  ['a.yaml', 'j: 1\nk: v', 2, 4],
  ['a.json', '{\n "k": "v"}', 2, 7],
  ['.env', '\nk=v', 2, 3],
])('a value in %s knows its place', (name, text, line, column) => {
  const { position } = readPropertyFile(saved(name, text)).get('k')!;
  expect([position.line, position.column]).toEqual([line, column]);
});

test.each([
  ['a.properties', 'a=1\npassword=hunter2\\u12', 'syntax'],
  ['a.yaml', 'a: 1\npassword: !hunter2', 'syntax'],
  ['a.yaml', 'a: 1\npassword: *hunter2', 'syntax'],
  ['a.yaml', 'a: 1\npassword: |hunter2', 'syntax'],
  ['a.yaml', 'a: 1\na: 2', 'syntax'],
  ['a.yaml', '\npassword=hunter2', 'schema'],
  ['a.json', '{\n"password": hunter2}', 'syntax'],
  ['a.json', '{"a": 1,\n}', 'syntax'],
  ['a.xml', '<properties>\n<entry key="password">&hunter2;</entry></properties>', 'syntax'],
  ['a.xml', '<?xml version="1.0"?>\n<beans/>', 'syntax'],
])('a mistake in %s gives its line and no secret (%#)', (name, text, code) => {
  const error = failureOf(name, text);
  expect(error).toMatchObject({ code, position: { line: 2 } });
  expect(error?.message).not.toContain('hunter2');
});

test('mangled files give properties or a positioned problem', () => {
  const piece = fc.constantFrom(
    ...'a|: |\n|  |- |? |[|]|{|}|,|"|&a |*a|<<|---|\\u|=|!!set |!!omap |#'.split('|'),
  );
  fc.assert(
    fc.property(
      fc.constantFrom('a.yaml', 'a.json', 'a.properties', '.env'),
      fc.array(piece),
      (name, pieces) => {
        const error = failureOf(name, pieces.join(''));
        return error === undefined || error.position !== undefined;
      },
    ),
    { seed: 7, numRuns: 1000 },
  );
});
