import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DOCUMENT_LIMITS } from '../../src/resources/document-limits.js';
import { decodeSource, readSource } from '../../src/resources/read-source.js';

const bytesOf = (text: string): Buffer => Buffer.from(text, 'latin1');
const declaring = (encoding: string): string => `<?xml version="1.0" encoding="${encoding}"?>`;
const failure = (code: string, position: object): unknown =>
  expect.objectContaining({ code, position: expect.objectContaining(position) });

function utf32(text: string): Buffer {
  return Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);
}

describe.each([
  ['UTF-8', (text: string) => Buffer.from(text)],
  ['UTF-16LE', (text: string) => Buffer.from(text, 'utf16le')],
  ['UTF-16BE', (text: string) => Buffer.from(text, 'utf16le').swap16()],
  ['UTF-32LE', utf32],
  ['UTF-32BE', (text: string) => utf32(text).swap32()],
])('%s', (_name, encode) => {
  test.each(['', '\ufeff'])('is read with the mark %j, and line ends are folded', (mark) => {
    expect(decodeSource('a', encode(`${mark}a: é\r\nb: 😀\rc`)).text).toBe('a: é\nb: 😀\nc');
  });

  test('outranks a declaration that its mark contradicts', () => {
    const text = `${declaring('ISO-8859-1')}é`;
    expect(decodeSource('a', encode(`\ufeff${text}`)).text).toBe(text);
  });
});

test.each([
  ['ISO-8859-1', '\xe9\x80', 'é\x80'],
  ['windows-1252', '\x80\x93\xe9\x9f', '€“éŸ'],
  ['Cp1252', '\x80', '€'],
  ['ISO-8859-15', '\xa4', '€'],
  ['GBK', '\xd6\xd0\xce\xc4', '中文'],
  ['Shift_JIS', '\x93\xfa\x96\x7b', '日本'],
  ['UTF-16', '\xc3\xa9', 'é'],
])('a declaration of %s is read', (encoding, bytes, text) => {
  expect(decodeSource('a', bytesOf(declaring(encoding) + bytes)).text).toBe(declaring(encoding) + text);
});

test.each([
  ['a\r\n\xef\xbf\xbd\xc3\xa9 \xe9x', 2, 4],
  ['ab\xc3', 1, 3],
  ['\xff\xfea\0\0\xd8b\0', 1, 2],
  [`${declaring('US-ASCII')}\n\xe9`, 2, 1],
  [`${declaring('Shift_JIS')}\n\x93\xfa\x93 `, 2, 2],
  [declaring('Klingon'), 1, 31],
])('%j is refused where it goes wrong', (bytes, line, column) => {
  expect(() => decodeSource('a', bytesOf(bytes))).toThrow(failure('encoding', { line, column }));
});

test('the fallback serves only a file that is not UTF-8 and names no encoding', () => {
  const options = { fallbackEncoding: 'ISO-8859-1' };
  expect(decodeSource('a', bytesOf('\xe9'), options).text).toBe('é');
  expect(decodeSource('a', Buffer.from('é'), options).text).toBe('é');
  expect(() => decodeSource('a', bytesOf(`${declaring('UTF-8')}\xe9`), options)).toThrow('not valid UTF-8');
});

test('a requested encoding is used even for bytes that would pass as UTF-8', () => {
  expect(decodeSource('a', Buffer.from('é'), { encoding: 'latin1' }).text).toBe('Ã©');
});

describe('readSource', () => {
  const folder = mkdtempSync(join(tmpdir(), 'beanwire #%20 '));
  const requestedAt = { file: 'main.xml', line: 3, column: 5 };
  afterAll(() => rmSync(folder, { recursive: true }));

  test('reads a file in a folder with an awkward name', () => {
    writeFileSync(join(folder, 'a.yaml'), 'é');
    expect(readSource(join(folder, 'a.yaml')).text).toBe('é');
  });

  test.each(['absent.xml', '.'])('reports %s where it was asked for', (name) => {
    expect(() => readSource(join(folder, name), { requestedAt })).toThrow(
      failure('missing-file', requestedAt),
    );
  });

  test('refuses a file past the limit', () => {
    const file = join(folder, 'huge.xml');
    writeFileSync(file, '');
    truncateSync(file, DOCUMENT_LIMITS.fileBytes + 1);
    expect(() => readSource(file)).toThrow(failure('limit-exceeded', { file }));
  });
});
