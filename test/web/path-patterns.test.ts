import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { PathPattern, combinePatterns, pathTest } from '../../src/modules/web/http/path-pattern.js';
import { PatternIndex } from '../../src/modules/web/http/pattern-index.js';
import { matrixVariablesOf, segmentsOf } from '../../src/modules/web/http/segments.js';
import { expandGlob } from '../../src/resources/glob.js';
import { ROOT, project } from '../support/project.js';

const table = JSON.parse(readFileSync(join(ROOT, 'fixtures/tables/paths.json'), 'utf8'));
const match = (pattern, path) => new PathPattern(pattern, { midWildcards: true }).match(segmentsOf(path));

function ranked(patterns, path) {
  const index = new PatternIndex();
  for (const text of patterns) index.add(new PathPattern(text, { midWildcards: true }), text);
  return index.find(segmentsOf(path)).map(({ value }) => value);
}

describe('the table', () => {
  test.each(table.matching.filter(({ pattern }) => pattern.startsWith('/')))(
    '$pattern and $path',
    ({ pattern, path, matches, variables, resourceOnly }) => {
      expect(new PathPattern(pattern, { midWildcards: resourceOnly }).match(segmentsOf(path))).toEqual(
        variables,
      );
      expect(ranked([pattern], path)).toEqual(matches ? [pattern] : []);
    },
  );

  // Only the location of a resource can be relative: the path of a request starts with a slash.
  test.each(table.matching.filter(({ pattern }) => !pattern.startsWith('/')))(
    'the location $pattern and $path',
    ({ pattern, path, matches }) => {
      const folder = project({
        'base/other': '',
        [path.startsWith('/') ? path.slice(1) : `base/${path}`]: '',
      });
      expect(expandGlob(join(folder, 'base'), pattern)).toHaveLength(matches ? 1 : 0);
    },
  );

  test.each(table.specificity)('$best is the best for $path', ({ path, patterns, best }) => {
    expect(ranked(patterns, path)[0] ?? null).toBe(best);
    expect(ranked(patterns.toReversed(), path)[0] ?? null).toBe(best);
  });
});

test.each([
  ['pets/{id}', '/pets/7', { id: '7' }],
  ['/f/{*rest}', '/f', { rest: '' }],
  ['/f/{*rest}', '/f/', { rest: '/' }],
  ['/f/{*rest}', '/f/a%20b/c;v=1', { rest: '/a b/c' }],
  ['/f/{*rest}', '/f/..%2Fsecret', undefined],
  ['/f/{*rest}', '/f/..%5Csecret', undefined],
  ['/f/{name}', '/f/a%2Fb', { name: 'a/b' }],
  ['/f/{name}', '/f/%2561%3B+', { name: '%61;+' }],
  ['/f/{a}/{b}', '/f/a%2Fb', undefined],
  ['/*/edit', '//edit', undefined],
  ['/f/{name:[^/]+}', '/f/a', { name: 'a' }],
  ['/f/{name:.+}', '/f/a%0Ab', { name: 'a\nb' }],
  ['/f/{id:^\\d+$}', '/f/12', { id: '12' }],
  ['/f/{id:\\d+}', '/f/12%0A', undefined],
  ['/f/{id:(?i)\\p{XDigit}++}', '/f/aF', { id: 'aF' }],
  ['/f/{id:\\{\\d}', '/f/%7B1', { id: '{1' }],
  ['/{a:(x|y)\\1}-{b:(p|q)\\1}', '/xx-qq', { a: 'xx', b: 'qq' }],
  ['/{a:(x|y)\\1}-{b:(p|q)\\1}', '/xx-qx', undefined],
  ['/{name}-{version:\\d+}.{ext}', '/a-1.b-2.c-x.d', { name: 'a-1.b', version: '2', ext: 'c-x.d' }],
  ['/?', '/%F0%9F%90%95', {}],
])('%s and %s', (pattern, path, variables) => {
  expect(match(pattern, path)).toEqual(variables);
});

test('a segment is divided as one greedy regular expression would divide it', () => {
  const sources = { a: 'a', '-': '-', '?': '.', '{}': '(.*)', '{:a+}': '(a+)', '{:[a-]b?}': '([a-]b?)' };
  const parts = fc.array(fc.constantFrom(...Object.keys(sources)), { minLength: 1, maxLength: 6 });
  const segment = fc.string({ unit: fc.constantFrom('a', 'b', '-'), minLength: 1, maxLength: 8 });
  const agrees = (words, text) => {
    let count = 0;
    const pattern = words.join('').replaceAll('{', () => `{v${count++}`);
    const groups = new RegExp(`^${words.map((word) => sources[word]).join('')}$`).exec(text)?.slice(1);
    expect(match(pattern, `/${text}`)).toEqual(
      groups && Object.fromEntries(groups.map((value, index) => [`v${index}`, value])),
    );
  };
  fc.assert(fc.property(parts, segment, agrees), { seed: 1, numRuns: 3000 });
});

test.each([
  ['/*a*a*a*a*a*b', `/${'a'.repeat(16_000)}`],
  ['/b*a*a*a*a*a*', `/${'a'.repeat(16_000)}`],
  ['/{a}-{b}-{c}-{d}.txt', `/${'-'.repeat(16_000)}`],
  ['/{a}-{b}-{c}-{d}-{e}-{f:\\d+}', `/${'-'.repeat(1000)}`],
  ['/**/a/**/a/**/a/**/b/**', '/a'.repeat(8000)],
])('%s turns down a path that backtracking would never finish', (pattern, path) => {
  expect(match(pattern, path)).toBeUndefined();
});

test('only a segment that is searched with a regular expression has a limit', () => {
  const digits = '1'.repeat(1025);
  expect(match('/{id:\\d+}', `/${digits}`)).toEqual({ id: digits });
  expect(match('/{name}-{id:\\d+}', `/a-${digits}`)).toBeUndefined();
});

test('a variable named __proto__ is data', () => {
  expect(Object.entries(match('/{__proto__}/{constructor}', '/a/b'))).toEqual([
    ['__proto__', 'a'],
    ['constructor', 'b'],
  ]);
});

test('patterns are ranked', () => {
  const order = [
    '/a/bc',
    '/a/b?',
    '/a/b*',
    '/a/{x:\\w+}',
    '/a/{x}',
    '/a/*',
    '/{x}/{y}',
    '/**/bc',
    '/a/**',
    '/**',
  ];
  expect(ranked(order.toReversed(), '/a/bc')).toEqual(order);
});

test('keys leave out the names of variables, and nothing else', () => {
  const keyOf = (text) => new PathPattern(text).key;
  expect(keyOf('/a/{x:\\d+}/{*y}')).toBe(keyOf('a/{p:\\d+}/{*q}'));
  expect(new Set(['/a/{x}', '/a/{x:\\d+}', '/a/*', '/a/{x}/', '/a/{*x}'].map(keyOf)).size).toBe(5);
});

test.each([
  ['/a/{id', 'has a brace without its partner'],
  ['/a/id}', 'has a brace without its partner'],
  ['/a/{}', 'lacks a valid name'],
  ['/{id}/{id}', "has the variable 'id' twice"],
  ['/{id:[}', 'invalid regular expression'],
  ['/{id:}', 'empty regular expression'],
  ['/{*id:a}', 'has a regular expression in {*id}'],
  ['/a/**/b', 'goes on after **'],
  ['/{*rest}/b', 'goes on after {*rest}'],
  ['/a**', 'beside other text'],
  ['/a//b', 'two slashes'],
  ['/a/../b', "the segment '..'"],
])('%s is refused', (text, message) => {
  expect(() => new PathPattern(text)).toThrow(message);
});

test.each([
  ['', '', '/'],
  ['/', '/', '/'],
  ['/pets', '', '/pets'],
  ['/pets', '/', '/pets/'],
  ['pets/', '/{id}', '/pets/{id}'],
  ['', 'pets', '/pets'],
  ['/pets/*', 'new', '/pets/new'],
  ['/*.html', '/vets', '/vets.html'],
])("'%s' and '%s' make %s", (outer, inner, both) => {
  expect(combinePatterns(outer, inner)).toBe(both);
});

test.each(['/%', '/%C3', '/a%00', '/a/../b', '/a/%2e%2E', '/a/.', '/a/..;x/b', '*'])(
  '%s is a bad request',
  (path) => {
    expect(() => segmentsOf(path)).toThrow(expect.objectContaining({ status: 400 }));
  },
);

test('a guard sees every spelling of its paths', () => {
  const isGuarded = pathTest(['/admin/**'], ['/admin/login']);
  const guarded = [
    '/admin',
    '/%61dmin/x',
    '/admin;a=b/x',
    '//admin/x',
    '/;/admin',
    '/admin%2Fx',
    '/admin//login',
  ];
  expect(guarded.filter((path) => !isGuarded(segmentsOf(path)))).toEqual([]);
  expect(['/', '/admins', '/admin/login'].filter((path) => isGuarded(segmentsOf(path)))).toEqual([]);
});

test('matrix variables belong to their segments', () => {
  const pattern = new PathPattern('/owners/{owner}/{*rest}');
  const of = (name) => String(matrixVariablesOf('/owners/1;q=a,b%2Cc/pets;q=2;flag/7;;r=x=y', pattern, name));
  expect(of('owner')).toBe('q=a&q=b%2Cc');
  expect(of('rest')).toBe('q=2&flag=&r=x%3Dy');
  expect(of(undefined)).toBe(`${of('owner')}&${of('rest')}`);
});
