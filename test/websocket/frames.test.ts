import fc from 'fast-check';
import { FrameReader, writeFrame } from '../../src/modules/websocket/stomp/frames.js';

const word = fc.string({ unit: fc.constantFrom('a', 'n', 'c', ':', '\\', '\n', '\r', ' ', 'é', '😀') });
const frame = fc.record({
  headers: fc.dictionary(
    word.map((name) => `h${name}`),
    word,
  ),
  body: fc.option(
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    { nil: undefined },
  ),
});

test('frames read as they were written, wherever they are cut', () => {
  const property = fc.property(fc.array(frame), fc.integer({ min: 1, max: 200 }), (frames, size) => {
    const bytes = Buffer.concat(
      frames.flatMap(({ headers, body }) => [writeFrame('SEND', headers, body, '1.2'), Buffer.from('\r\n')]),
    );
    const reader = Object.assign(new FrameReader(10_000), { version: '1.2' });
    const read = [];
    for (let at = 0; at < bytes.length; at += size) read.push(...reader.read(bytes.subarray(at, at + size)));
    expect(read.map(({ headers, body }) => [{ ...headers }, [...body]])).toEqual(
      frames.map(({ headers, body }) => [
        { ...headers, 'content-length': body?.length.toString() },
        [...(body ?? [])],
      ]),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('in 1.0, which has no escapes, a header cannot add another or end its frame', () => {
  expect(String(writeFrame('MESSAGE', { 'a:b': 'c\nd:e\0' }, undefined, '1.0'))).toBe(
    'MESSAGE\na_b:c d:e\ufffd\n\n\0',
  );
});

test('a frame that is not complete holds on to none of its chunks', () => {
  const reader = new FrameReader(100);
  const chunk = Buffer.from('SEND\n\nab');
  expect([...reader.read(chunk)]).toEqual([]);
  chunk.fill('x');
  expect(String([...reader.read(Buffer.from('c\0'))][0].body)).toBe('abc');
});
