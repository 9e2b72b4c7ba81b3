import fc from 'fast-check';
import { UriBuilder } from '../../src/modules/web/http/uri-builder.js';

const from = UriBuilder.from;

test.each([
  ['/pets/{id:\\d{1,3}}?q={q}#{q}', { id: 7, q: 'a&b #' }, '/pets/7?q=a%26b%20%23#a%26b%20%23'],
  ['/a b/%20/100%/{x}', new Map([['x', '%20/é']]), '/a%20b/%20/100%25/%2520%2F%C3%A9'],
  ['/{a}/{b}/{a}', [1, 2], '/1/2/1'],
  ['/files/{*rest}', { rest: '/a b/c' }, '/files/a%20b/c'],
  ['/{*rest}', { rest: '//example.org/' }, '/example.org/'],
  ['/{*rest}', { rest: '' }, '/'],
  ['?filter={"a":1}', {}, '?filter=%7B%22a%22:1%7D'],
  ['../up?at={at}', { at: new Date(0) }, '../up?at=1970-01-01T00%3A00%3A00.000Z'],
  ['{s}://{u}@{h}:{p}', { s: 'https', u: 'a@b', h: 'example.com', p: 81 }, 'https://a%40b@example.com:81'],
  ['http://[::1]:81/x', {}, 'http://[::1]:81/x'],
  ['mailto:{to}', { to: 'a?b' }, 'mailto:a%3Fb'],
])('%s is filled in', (template, variables, uri) => {
  expect(from(template).build(variables)).toBe(uri);
});

test.each([
  ['/{id}', {}, "'id' has no value"],
  ['/{constructor}', {}, "'constructor' has no value"],
  ['/a/{id}', { id: '..' }, "cannot be '..'"],
  ['/a/.{id}', { id: '.' }, "cannot be '..'"],
  ['/{a}/{b}', { a: '', b: 'example.org' }, "cannot be ''"],
  ['/{*rest}', { rest: 'a/../b' }, "cannot be '..'"],
  ['https://{tenant}.example.com', { tenant: 'example.org/' }, 'host'],
  ['https://example.com{path}', { path: 'pany' }, 'Put a slash before it'],
  ['https://api{n}', { n: '.example.org' }, 'host'],
  ['https://example.com:{port}', { port: '1@example.org' }, 'port'],
])('%s refuses %j', (template, variables, message) => {
  expect(() => from(template).build(variables)).toThrow(message);
});

test('each step gives a copy', () => {
  const start = from('http://example.com/api/?sort+by=a&page=1&page=2#top');
  const changed = start
    .scheme('https')
    .host('{tenant}.example.com')
    .port(8443)
    .path('/pets/{id}')
    .pathSegment('a/b', '{id}')
    .replaceQueryParam('sort by')
    .replaceQueryParam('page', 3)
    .queryParam('tag', ['x', undefined, '{id}', '{other}'])
    .queryParam('all')
    .fragment(undefined);
  expect(changed.build({ tenant: 'north', id: 7 })).toBe(
    'https://north.example.com:8443/api/pets/7/a%2Fb/7?page=3&tag=x&tag=7&tag=%7Bother%7D&all',
  );
  expect(String(start)).toBe('http://example.com/api/?sort+by=a&page=1&page=2#top');
  expect(String(start.replacePath('x'))).toBe('http://example.com/x?sort+by=a&page=1&page=2#top');
});

test('any value comes back from its own place, and from no other', () => {
  const unit = fc.oneof(
    fc.constantFrom(...'/\\?#%&=+;.{}@: \n', '%2e', '{v}'),
    fc.string({ unit: 'binary' }),
  );
  const holds = (v) => {
    fc.pre(!/^\.{0,2}$/.test(v));
    const filled = from('https://example.com/a/{v}?q={v}#{v}').build({ v });
    expect(from('https://example.com/a').pathSegment(v).queryParam('q', v).fragment(v).build()).toBe(filled);
    const { host, pathname, searchParams, hash } = new URL(filled);
    expect([host, ...pathname.split('/').map(decodeURIComponent)]).toEqual(['example.com', '', 'a', v]);
    expect([...searchParams, decodeURIComponent(hash)]).toEqual([['q', v], `#${v}`]);
  };
  fc.assert(
    fc.property(
      fc.array(unit, { maxLength: 4 }).map((parts) => parts.join('')),
      holds,
    ),
    { seed: 1, numRuns: 500 },
  );
});
