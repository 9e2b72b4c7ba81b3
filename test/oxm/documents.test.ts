import { UnmarshallingError, XmlMarshaller } from 'beanwire/oxm';
import { bare } from './support.js';

const marshaller = new XmlMarshaller();

test('plain objects need no mapping', () => {
  const value = {
    '@id': 7,
    name: 'R&D',
    tag: ['a', 'b'],
    price: { '@in': 'a\n"b"', '#text': 2 },
    at: new Date(0),
    no: null,
  };
  const xml = marshaller.marshal(value, 'team');
  expect(bare(xml)).toBe(
    '<team id="7"><name>R&amp;D</name><tag>a</tag><tag>b</tag><price in="a&#10;&quot;b&quot;">2</price><at>1970-01-01T00:00:00.000Z</at><no xsi:nil="true"/></team>',
  );
  expect(marshaller.unmarshal(xml)).toEqual({
    ...value,
    '@id': '7',
    price: { ...value.price, '#text': '2' },
    at: value.at.toISOString(),
  });
  for (const list of [[], ['007'], [{ a: '1' }, null]])
    expect(marshaller.unmarshal(marshaller.marshal(list))).toEqual(list);
});

test.each([
  [{ a: 'x\0' }, 'at object/a: XML cannot hold the character U+0000'],
  [{ '@a': '\ud800' }, 'U+D800'],
  [{ a: '\uffff' }, 'U+FFFF'],
  [{ 'a><b': 1 }, 'cannot be the name of an element'],
  [{ 1: 1 }, 'cannot be the name of an element'],
  [{ 'x:a': 1 }, 'cannot be the name of an element'],
  [{ '@xmlns': 'urn:x' }, 'cannot name an attribute'],
  [{ '#text': 'a', b: 1 }, "both '#text' and elements"],
  [
    {
      user: new (class User {
        password = 'x';
      })(),
    },
    'the class User is not bound',
  ],
])('%j is not written', (value, message) => {
  expect(() => marshaller.marshal(value)).toThrow(message);
});

test('text is read as XML means it', () => {
  expect(marshaller.unmarshal('<a b="1\r\n2&#10;"> x<!-- c --><![CDATA[<&amp;]]>&#x1F415;\r\n</a>')).toEqual({
    '@b': '1 2\n',
    '#text': ' x<&amp;🐕\n',
  });
});

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeff<a>é</a>')],
  ['text with a mark', '\ufeff<a>é</a>'],
  ['UTF-16LE', Buffer.from('\ufeff<a>é</a>', 'utf16le')],
  ['UTF-16BE', Buffer.from('\ufeff<a>é</a>', 'utf16le').swap16()],
  ['a declared encoding', Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1')],
])('%s is decoded', (_name, xml) => {
  expect(marshaller.unmarshal(xml)).toBe('é');
});

test.each([
  ['', 1, 1, 'no root element'],
  ['<a>\n<b></a>', 2, 1, '<b> is never closed'],
  ['<a/><b/>', 1, 5, 'only comments may follow'],
  ['<a>x & y</a>', 1, 6, 'starts no reference'],
  ['<a>&nbsp;</a>', 1, 4, 'not declared'],
  ['<a>&#0;</a>', 1, 4, 'XML forbids'],
  ['<x:a/>', 1, 2, "prefix 'x' is not declared"],
  ['<a b="1" b="2"/>', 1, 10, 'given twice'],
  ['<!-- c -->\n<!DOCTYPE a><a/>', 2, 1, 'has a DOCTYPE'],
  ['<a><__proto__><x>1</x></__proto__></a>', 1, 4, 'cannot be a key'],
  ['<a><constructor/></a>', 1, 4, 'cannot be a key'],
  [Buffer.from('<a>\né</a>', 'latin1'), 2, 1, 'not valid UTF-8'],
])('%j is refused at its place', (xml, line, column, message) => {
  expect(() => marshaller.unmarshal(xml)).toThrow(UnmarshallingError);
  expect(() => marshaller.unmarshal(xml)).toThrow(
    expect.objectContaining({ line, column, message: expect.stringContaining(message) }),
  );
  expect(() => marshaller.unmarshal(xml)).not.toThrow('beans');
});

test('a DOCTYPE that is allowed gives only text, and not too much', () => {
  const lenient = new XmlMarshaller({ supportDtd: true });
  const read = (entities) => lenient.unmarshal(`<!DOCTYPE a [${entities}]><a>&e9;</a>`);
  const tower = Array.from(
    { length: 9 },
    (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`,
  );
  expect(read('<!ENTITY e9 "text">')).toBe('text');
  expect(() => read('<!ENTITY e9 SYSTEM "other.xml">')).toThrow('never loaded');
  expect(() => read(`<!ENTITY e0 "x">${tower.join('')}`)).toThrow('entities expand to more than');
});

test('depth and size are limited', () => {
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  const deepest = marshaller.unmarshal(nested(200));
  expect(marshaller.unmarshal(marshaller.marshal(deepest))).toEqual(deepest);
  expect(() => marshaller.unmarshal(nested(100_000))).toThrow('more than 200 deep');
  expect(() => marshaller.marshal({ a: deepest })).toThrow('more than 200 deep');
  expect(() => new XmlMarshaller({ maxSize: 8 }).unmarshal('<a>é</a>')).toThrow('more than 8 bytes');
});
