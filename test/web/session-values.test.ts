import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { decode } from '../../src/modules/redis/decode.js';
import { encode } from '../../src/modules/redis/encode.js';
import { SessionCookie } from '../../src/modules/web/sessions/session-cookie.js';
import { ROOT } from '../support/project.js';

const stored = (value) => encode(value, { subject: "the attribute 'a' in the session" });
const copy = (value) => decode(stored(value));

test('any data comes back as it was', () => {
  const key = fc.oneof(fc.string(), fc.constantFrom('$', '$$', '$date', '$ref', '__proto__', 'toJSON'));
  const kinds = { withBigInt: true, withDate: true, withMap: true, withSet: true, withUnicodeString: true };
  const property = fc.property(fc.anything({ key, ...kinds }), (value) => {
    expect(fc.stringify(copy(value))).toBe(fc.stringify(value));
  });
  fc.assert(property, { seed: 9, numRuns: 500 });
});

test('a key named __proto__ stays a key', () => {
  const value = copy(JSON.parse('{ "__proto__": { "admin": true } }'));
  expect([Object.keys(value), value.admin]).toEqual([['__proto__'], undefined]);
});

test('an instance comes back as its fields, or as what toJSON gives', () => {
  class Money {
    #cents = 5;
    toJSON() {
      return this.#cents;
    }
  }
  class Form {
    price = new Money();
    describe() {}
  }
  expect(copy(new Form())).toStrictEqual({ price: 5 });
});

class Hidden {
  #count = 0;
  next() {
    return ++this.#count;
  }
}

test.each([
  [() => {}, 'it is a function'],
  [{ user: { tags: [Symbol('s')] } }, "its 'user.tags[0]' is a symbol"],
  [{ later: Promise.resolve() }, "its 'later' is an instance of Promise"],
  [[/a/], "its '[0]' is an instance of RegExp"],
  [new Error('no'), 'it is an instance of Error'],
  [new Float64Array(1), 'it is an instance of Float64Array'],
  [new Hidden(), 'it is an instance of Hidden, which has #private fields and no toJSON()'],
  [JSON.parse('['.repeat(300) + ']'.repeat(300)), 'it is nested more than 200 deep'],
])('what cannot be stored is named (%#)', (value, fault) => {
  expect(() => stored(value)).toThrow(`Cannot keep the attribute 'a' in the session: ${fault}. Store plain`);
});

describe('format 1', () => {
  const sample = JSON.parse(readFileSync(join(ROOT, 'fixtures/sessions/format-1/session.json'), 'utf8'));
  const field = (start) => decode(Object.entries(sample.fields).find(([name]) => name.startsWith(start))[1]);

  test('its cookie is accepted', () => {
    const request = { headers: { cookie: sample.cookie }, cookies: { SESSION: sample.cookie.split('=')[1] } };
    expect(new SessionCookie({ secret: [sample.secret] }).read(request).id).toBe(sample.id);
  });

  test('its values open', () => {
    expect(field('attribute:plain')).toEqual({
      text: 'a "b" ü',
      number: 1.5,
      yes: true,
      none: null,
      list: [1, [2]],
      $date: 'not a tag',
    });
    const tagged = field('attribute:tagged');
    expect(tagged).toEqual([
      undefined,
      NaN,
      -0,
      -Infinity,
      2n ** 64n,
      new Date('2026-01-02T03:04:05.006Z'),
      Buffer.from('hi'),
      new Uint8Array([1, 2]),
      new URL('https://example.com/a?b'),
      expect.any(Intl.Locale),
      new Set(['a']),
      new Map([[1, 'one']]),
    ]);
    expect(tagged[9].baseName).toBe('de-CH');
    const owner = field('attribute:owner');
    expect(owner.pets[0].owner).toBe(owner);
  });

  test('its BindingResult opens', () => {
    const { pet, 'bindingResult.pet': errors } = field('flash:').attributes;
    expect(errors.getTarget()).toBe(pet);
    expect(errors.getFieldError('name')).toMatchObject({
      codes: ['required.pet.name', 'required.name', 'required'],
      defaultMessage: 'must not be empty',
      rejectedValue: '',
    });
    expect(errors.getGlobalErrors()).toMatchObject([{ code: 'full', arguments: [3] }]);
  });
});
