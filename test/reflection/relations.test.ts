import {
  ancestorIds,
  describeType,
  isSubtype,
  missingMembers,
  withoutNothing,
} from '../../src/reflection/relations.js';
import type { Type } from '../../src/reflection/type.js';
import { Project } from './project.js';

const DECLARATIONS = `
  import { Plain } from './plain.js';
  class User { name = '' }
  class Admin extends User {}
  class Order {}
  enum Color { Red = 'red' }
  interface Repository<T> { find(): T; count?: number }
  interface Closeable { close(): void }
  class Users implements Repository<User>, Closeable { find() { return new User(); } close() {} private cache = 1 }
  class Lookalike { find() { return new User(); } }
  class Generic<T> implements Repository<T> { find!: () => T }
  class Registry extends Map<string, User> {}
  interface Endless<T> extends Endless<T[]> { x: T }`;

function typesOf(...written: string[]): Type[] {
  const project = new Project({
    'plain.js': 'export class Plain { state = 0; run() {} _helper() {} }',
    'a.ts': `${DECLARATIONS}\nexport class Holder { ${written.map((type, index) => `t${index}!: ${type};`).join(' ')} }`,
  });
  return [...project.class('./a.ts#Holder').instance.members.values()].map(({ type }) => type);
}

test.each([
  ['Admin', 'User', true],
  ['User', 'Admin', false],
  ['Users', 'Repository<User>', true],
  ['Users', 'Repository<Order>', false],
  ['Users', 'Repository<any>', true],
  ['Generic<unknown>', 'Repository<Order>', true],
  ['Generic<Admin>', 'Repository<User>', true],
  ['Generic<{ id: number }>', 'Repository<{ id: number }>', true],
  ['Lookalike', 'Repository<User>', false],
  ['Users', 'Repository<User> & Closeable', true],
  ['Generic<User>', 'Repository<User> & Closeable', false],
  ['Admin', 'User | undefined', true],
  ['Admin | Order', 'User', false],
  ['Admin[]', 'User[]', true],
  ['Order[]', 'User[]', false],
  ['[Admin, User]', 'User[]', true],
  ['Registry', 'Map<string, User>', true],
  ['Registry', 'Map<string, Order>', false],
  ['typeof Admin', 'typeof User', true],
  ["'red'", 'Color', true],
  ['Color', 'string', true],
  ['1', 'string', false],
  ['TypeError', 'Error', true],
  ['unknown', 'User', false],
  ['Endless<string>', 'User', false],
])('%s is a subtype of %s: %s', (type, target, expected) => {
  const [a, b] = typesOf(type, target);
  expect(isSubtype(a!, b!)).toBe(expected);
});

test.each([
  ['Lookalike', 'Repository<User>', []],
  ['Lookalike', 'Users', ['close']],
  ['Order', 'Closeable | undefined', ['close']],
  ['Lookalike', 'Closeable | Repository<User>', []],
  ['Plain', 'Closeable', []],
  ['Order', 'Plain', ['run']],
  ['Order', 'Date', []],
  ['unknown', 'Closeable', []],
])('%s lacks of %s: %j', (type, target, expected) => {
  const [a, b] = typesOf(type, target);
  expect(missingMembers(a!, b!)).toEqual(expected);
});

test('ancestors are listed nearest first, and a union has those that all its members share', () => {
  const names = typesOf('Users', 'Admin | User | null', 'string').map((type) =>
    ancestorIds(type).map((id) => id.split('#').at(-1)),
  );
  expect(names).toEqual([['Users', 'Repository', 'Closeable'], ['User'], []]);
});

test('withoutNothing drops null and undefined', () => {
  expect(
    typesOf('User | null', 'string | number | undefined', 'void').map(withoutNothing).map(describeType),
  ).toEqual(['User', 'string | number', 'undefined']);
});

test('a long or deep type is cut short', () => {
  expect(
    typesOf('1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9', 'Set<Set<Set<Set<Set<string>>>>>').map(describeType),
  ).toEqual(['1 | 2 | 3 | 4 | 5 | 6 | 7 | …', 'Set<Set<Set<Set<…>>>>']);
});
