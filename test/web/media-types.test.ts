import { decodeText, negotiate, parseMediaType, qualityOf } from '../../src/modules/web/http/media-type.js';

const [JSON_TYPE, HTML] = ['application/json', 'text/html'];

test('a media type is read with its parameters', () => {
  expect(parseMediaType('Text/HTML ; Charset=UTF-8;title="a;\\"b\\"";')).toEqual({
    type: 'text',
    subtype: 'html',
    essence: HTML,
    parameters: { charset: 'UTF-8', title: 'a;"b"' },
  });
});

test.each(['', 'json', 'a/b/c', '*/json', 'a/b; c', 'a/b, c/d'])("'%s' is no media type", (text) => {
  expect(parseMediaType(text)).toBeUndefined();
});

test.each([
  [undefined, [JSON_TYPE, HTML], JSON_TYPE],
  ['nonsense', [JSON_TYPE, HTML], JSON_TYPE],
  ['text/html, application/json', [JSON_TYPE, HTML], JSON_TYPE],
  ['*/*, text/html', [JSON_TYPE, HTML], HTML],
  ['text/html;q=0.5, */*', [HTML, JSON_TYPE], JSON_TYPE],
  ['application/json;q=0, */*', [JSON_TYPE], undefined],
  ['image/*', [JSON_TYPE, HTML], undefined],
  ['image/gif, *; q=.2', [JSON_TYPE], JSON_TYPE],
  ['application/json;charset=utf-8', [JSON_TYPE], JSON_TYPE],
  ['a/b;v=2', ['a/b;v=1', 'a/b;v=2'], 'a/b;v=2'],
  ['a/b;v="1,2"', ['a/b;v=1'], undefined],
  ['application/vnd.pet+json', [JSON_TYPE, 'application/*+json'], 'application/vnd.pet+json'],
  ['text/csv', ['text/*;charset=utf-8'], 'text/csv;charset=utf-8'],
  ['*/*', ['application/*+json'], undefined],
  ['*/*', ['*/*'], 'application/octet-stream'],
])('%s picks among %j', (accept, offered, picked) => {
  expect(negotiate(accept, offered)).toBe(picked);
});

test('the most specific range gives the quality', () => {
  const accept = 'a/*;q=0.3, a/b;v=2;q=0.4, a/b;q=0.7, a/b;v=1, */*;q=0.5';
  const types = ['a/b;v=1', 'a/b;v=2', 'a/b;v=3', 'a/b', 'a/c', 'x/y'];
  expect(types.map((type) => qualityOf(accept, type))).toEqual([1, 0.4, 0.7, 0.7, 0.3, 0.5]);
});

test.each([
  ['efbbbfc3a9', undefined],
  ['e9', 'text/plain; charset="ISO-8859-1"'],
  ['fffee900', 'text/plain;charset=utf-16'],
  ['feff00e9', 'text/plain;charset=utf-16'],
])('%s as %s is é', (hex, type) => {
  expect(decodeText(Buffer.from(hex, 'hex'), type)).toBe('é');
});

test.each([
  ['text/plain', 400],
  ['text/plain;charset=klingon', 415],
])('a byte that %s cannot explain gives %d', (type, status) => {
  expect(() => decodeText(Buffer.from([0xe9]), type)).toThrow(expect.objectContaining({ status }));
});
