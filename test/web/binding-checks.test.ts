import * as v from 'valibot';
import { z } from 'zod';
import { checkOf, checkValue } from '../../src/modules/web/binding/checks.js';
import { binderFor, messagesOf } from './binding-support.js';

const OWNER = `export class Body { name = ''; phone = ''; age = 0; born?: Date; tags: string[] = []; attrs?: Record<string, number> }`;

describe('Standard Schema', () => {
  test('sees JSON as it was sent, and its output is bound', async () => {
    const { json, module } = await binderFor(OWNER);
    const schema = z.object({
      name: z.string().trim(),
      age: z.number().default(18),
      born: z.iso.date(),
      tags: z.string().transform(async (text) => text.split(',')),
    });
    const { value, faults } = await json(
      { name: ' Ada ', born: '2030-01-31', tags: 'a,b' },
      { checks: [schema] },
    );
    expect(faults).toEqual([]);
    expect(value).toBeInstanceOf(module.Body);
    expect(value).toMatchObject({ name: 'Ada', age: 18, born: new Date('2030-01-31'), tags: ['a', 'b'] });

    const refused = await json({ name: 'Ada', age: '3', tags: 'a,b' }, { checks: [schema] });
    expect(refused.faults).toEqual(['age invalid_type', 'born required']);
    expect(refused.value.name).toBe('Ada');
  });

  test('sees the converted values of a form, and blames no field twice', async () => {
    const { form } = await binderFor(OWNER);
    const checks = [z.object({ age: z.number().min(18).default(20), born: z.date() })];
    expect((await form('age=&born=2030-01-31', { checks })).value).toMatchObject({
      age: 20,
      born: new Date('2030-01-31'),
    });
    const { faults, errors } = await form('age=017&born=soon', { checks });
    expect(faults).toEqual(['born typeMismatch', 'age too_small']);
    expect(errors.getFieldError('age')).toMatchObject({ rejectedValue: '017', bindingFailure: false });
  });

  test('a bundle translates the issues of zod', async () => {
    const { form } = await binderFor(OWNER);
    const schema = z.object({
      name: z.string().min(1, 'required'),
      phone: z.string().regex(/^\d+$/, '{phone.digits}').max(2),
      age: z.number(),
      attrs: z.record(z.string(), z.number().max(1000)),
    });
    const result = await form('name=&phone=abc&age=&attrs[a]=2000', { checks: [schema] });
    const bundle = {
      'body.name': 'Name',
      required: '{0} fehlt',
      'phone.digits': 'Nur Ziffern',
      'too_big.string': '{0}: höchstens {1} Zeichen',
      'too_big.body.attrs': '{0}: höchstens {1}',
    };
    expect(messagesOf(result, bundle)).toEqual([
      'Name fehlt',
      'Nur Ziffern',
      'phone: höchstens 2 Zeichen',
      'age fehlt',
      'attrs[a]: höchstens 1.000',
    ]);
  });

  test.each(["it's {0} {{x}} '{'", "'", "don't", '{', "'{a b}'", '}'])(
    'the message %s stays as it is',
    async (message) => {
      const { json } = await binderFor(OWNER);
      const checks = [z.object({ name: z.string(message) }), z.any().refine(() => false, message)];
      expect(messagesOf(await json({}, { checks }))).toEqual([message]);
      expect(messagesOf(await json({ name: '' }, { checks }))).toEqual([message]);
    },
  );

  test('valibot gives codes, limits and paths too', async () => {
    const { json } = await binderFor(OWNER);
    const schema = v.objectAsync({
      name: v.pipeAsync(
        v.string(),
        v.checkAsync(async () => false, 'taken'),
      ),
      age: v.number(),
      tags: v.array(v.pipe(v.string(), v.minLength(2))),
    });
    const result = await json({ name: 'Ada', tags: ['ok', 'x'] }, { checks: [schema] });
    expect(result.faults).toEqual(['name taken', 'age required', 'tags[1] min_length']);
    expect(messagesOf(result, { min_length: '{0} < {1}' })[2]).toBe('tags[1] < 2');
  });
});

describe('JSON Schema', () => {
  const schema = {
    type: 'object',
    required: ['name'],
    additionalProperties: false,
    properties: {
      name: { type: 'string', minLength: 2 },
      age: { type: 'integer', default: 18 },
      born: { type: 'string', format: 'date' },
      tags: { type: 'array', items: { enum: ['a', 'b'] } },
    },
  };

  test('checks JSON without coercion, and fills in defaults', async () => {
    const { json } = await binderFor(OWNER);
    expect((await json({ name: 'Ada' }, { checks: [schema] })).value.age).toBe(18);
    const result = await json({ age: '3', born: 'x', tags: ['c'], extra: 1 }, { checks: [schema] });
    expect(messagesOf(result, { enum: '{0}: {1}', 'format.date': 'kein Datum' })).toEqual([
      'name is required',
      'extra is not allowed',
      'age must be integer',
      'kein Datum',
      'tags[0]: a, b',
    ]);
  });

  test("sees a form's date as text, which is then bound", async () => {
    const { value, faults } = await (
      await binderFor(OWNER)
    ).form('name=Ada&born=2030-01-31', { checks: [schema] });
    expect([faults, value.born]).toEqual([[], new Date('2030-01-31')]);
  });

  test('coerces a form that has no type', async () => {
    const { form } = await binderFor('export type Body = unknown');
    expect((await form('name=Ada&age=3&tags=a&_csrf=t', { checks: [schema] })).value).toEqual({
      name: 'Ada',
      age: 3,
      tags: ['a'],
    });
    const { value, faults } = await form('name=Ada&age=&born=', { checks: [schema] });
    expect([value, faults]).toEqual([{ name: 'Ada', age: 18 }, []]);
  });

  test.each([
    { $schema: 'http://json-schema.org/draft-07/schema#', items: [{ type: 'number' }] },
    { $schema: 'https://json-schema.org/draft/2020-12/schema', prefixItems: [{ type: 'number' }] },
  ])('reads $$schema', async (draft) => {
    const { json } = await binderFor('export type Body = unknown');
    expect((await json(['x'], { checks: [draft] })).faults).toEqual(['[0] type']);
  });

  test('a wrong schema is refused at start', async () => {
    await expect(checkOf({ type: 'object', requird: [] })).rejects.toThrow(
      /JSON Schema cannot be used.*requird/,
    );
    for (const source of [undefined, {}, { name: z.string() }, class {}])
      await expect(checkOf(source)).rejects.toThrow('no Standard Schema, no JSON Schema and no Validator');
  });
});

describe('Validator', () => {
  const adults = {
    async validate(owner, errors) {
      if (owner.age < 18) errors.rejectValue('age', 'tooYoung', [18], 'must be at least {0}');
      if (owner.born.getTime() > 0) errors.reject('unborn');
    },
  };

  test('sees the bound object, and does not blame what failed to bind', async () => {
    const { form } = await binderFor(OWNER);
    const checks = [adults, { supports: () => false, validate: (_, errors) => errors.reject('never') }];
    expect((await form('age=3&born=2030-01-31', { checks })).faults).toEqual(['age tooYoung', '* unborn']);
    expect((await form('age=x&born=x', { checks })).faults).toEqual([
      'age typeMismatch',
      'born typeMismatch',
    ]);
  });

  test('its own mistake is not hidden', async () => {
    await expect((await binderFor(OWNER)).form('age=20', { checks: [adults] })).rejects.toThrow('getTime');
  });
});

test('a single value is checked and transformed', async () => {
  const check = async (value, source) => checkValue(value, 'size', [await checkOf(source)]);
  expect((await check(' a ', z.string().trim())).value).toBe('a');
  expect((await check('4', { type: 'integer' })).value).toBe(4);
  const result = await check(99, z.number().max(50));
  expect(result.errors.getGlobalErrors()[0].codes).toEqual(['too_big.size', 'too_big.number', 'too_big']);
  expect(messagesOf(result, { too_big: '{0} > {1}' })).toEqual(['size > 50']);
});
