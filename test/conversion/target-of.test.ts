import { namedTarget, TYPE_NAMES } from '../../src/conversion/named-targets.js';
import { targetOf } from '../../src/conversion/target-of.js';
import type { Member, ObjectType, Type } from '../../src/reflection/type.js';

const NUMBER: Type = { kind: 'number' };
const literal = (value: string | boolean): Type => ({ kind: 'literal', value });
const union = (...members: Type[]): Type => ({ kind: 'union', members });

function member(name: string, type: Type, traits: Partial<Member> = {}): [string, Member] {
  return [name, { name, type, kind: 'field', optional: false, public: true, writable: true, ...traits }];
}

function objectType(id: string, members = new Map<string, Member>(), open = false): ObjectType {
  const name = id.split('#')[1]!;
  return { kind: 'object', id, name, isClass: false, typeArguments: [], supertypes: [], members, open };
}

test.each<[Type, unknown]>([
  [union(NUMBER, { kind: 'nothing' }), { kind: 'number', nullable: true }],
  [union(literal(true), literal(false)), { kind: 'boolean' }],
  [
    union(literal('a'), literal(false)),
    {
      kind: 'choice',
      choices: [
        ['a', 'a'],
        ['false', false],
      ],
    },
  ],
  [union(NUMBER, { kind: 'promise', value: NUMBER }), { kind: 'any' }],
  [{ kind: 'number', alias: 'Duration' }, { kind: 'duration' }],
  [{ kind: 'number', alias: 'DataSize' }, { kind: 'data-size' }],
  [objectType('global#Intl.Locale'), { kind: 'locale' }],
  [objectType('/app/url.ts#URL'), { kind: 'object', name: 'URL', required: [] }],
  [objectType('node:fs#PathLike', new Map(), true), { kind: 'any' }],
  [objectType('global#Error', new Map(), true), { kind: 'object', name: 'Error', required: [] }],
  [
    {
      kind: 'enum',
      name: 'Level',
      members: new Map<string, string | number>([
        ['LOW', 'low'],
        ['HIGH', 2],
      ]),
    },
    {
      kind: 'choice',
      name: 'Level',
      choices: [
        ['LOW', 'low'],
        ['HIGH', 2],
        ['low', 'low'],
      ],
    },
  ],
])('a declared type gives its target (%#)', (type, expected) => {
  expect(targetOf(type)).toEqual(expected);
});

test('fields are the public writable ones and those with a setter method', () => {
  const parameters = [{ type: NUMBER, optional: false, rest: false }];
  const setter: Type = { kind: 'function', signatures: [{ parameters, returns: NUMBER, strict: true }] };
  const members = new Map([
    member('port', NUMBER, { optional: true }),
    member('id', NUMBER, { writable: false }),
    member('limit', NUMBER, { public: false }),
    member('setLimit', setter, { kind: 'method', writable: false }),
  ]);
  expect(targetOf(objectType('/a.ts#Pool', members), { fieldDepth: 1 })).toEqual({
    kind: 'object',
    name: 'Pool',
    required: ['id', 'setLimit'],
    fields: [
      ['port', { kind: 'number', nullable: true }],
      ['limit', { kind: 'number' }],
    ],
  });
});

test('a recursive type gives a finite target, once', () => {
  const members = new Map<string, Member>();
  const node = objectType('/a.ts#Node', members);
  members.set(...member('next', node));
  expect(JSON.stringify(targetOf(node, { fieldDepth: 2 })).match(/"fields"/g)).toHaveLength(2);
  expect(targetOf(node)).toBe(targetOf(node));

  const options: Type[] = [NUMBER];
  const nested: Type = { kind: 'union', members: options };
  options.push({ kind: 'array', element: nested });
  expect(targetOf(nested)).toEqual({
    kind: 'union',
    options: [NUMBER, { kind: 'array', element: { kind: 'any' } }],
  });
});

test('type attributes take the names of JavaScript and of Java', () => {
  expect(namedTarget('long[][]')).toEqual({
    kind: 'array',
    element: { kind: 'array', element: { kind: 'integer' } },
  });
  expect(namedTarget('Long')).toEqual({ kind: 'integer', nullable: true });
  expect(['constructor', 'com.acme.Color', '[]'].map(namedTarget)).toEqual([undefined, undefined, undefined]);
  expect(TYPE_NAMES.filter((name) => !namedTarget(name))).toEqual([]);
});
