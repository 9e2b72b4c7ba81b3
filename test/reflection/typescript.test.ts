import { ancestorIds, describeType } from '../../src/reflection/relations.js';
import type { ObjectType } from '../../src/reflection/type.js';
import { Project } from './project.js';

describe('annotations', () => {
  const prelude = `
    interface Options { host: string; port?: number }
    class Pool { constructor(size: number) {} }
    enum Color { Red = 'red', Green = 'green' }
    type Duration = number;
    type Timeout = Duration;
    type Port = number & { readonly brand: unique symbol };
    type Box<T = string> = T[];
    type Json = string | Json[];
    interface Names extends Array<string> {}
    interface Handler { (event: string): void }
    namespace Outer.Inner { export type Id = bigint }
    const LEVELS = ['debug', 'info'] as const;
    const SIZES = { small: 1, large: 2 } as const;
    function make() { return new Pool(1); }`;

  test.each([
    ['string | null | undefined', 'string | undefined'],
    ['true | false', 'boolean'],
    ["'a' | -1 | 2n | never", "'a' | -1 | 2n"],
    ['string | any', 'unknown'],
    ["'a' | (string & {})", "'a' | string"],
    ['`id-${number}`', 'string'],
    ['readonly number[]', 'number[]'],
    ['Iterable<Color>', 'Color[]'],
    ['ReadonlySet<string>', 'Set<string>'],
    ['Map<string, Pool[]>', 'Map<string, Pool[]>'],
    ['[name: string, size: number]', '[string, number]'],
    ['[string, ...string[]]', 'string[]'],
    ['{ [key: string]: number }', 'Record<string, number>'],
    ['Promise<Promise<Pool>>', 'Promise<Pool>'],
    ['{ a: string; b?: number }', '{ a: string; b?: number }'],
    ['(this: Pool, a: string, ...rest: number[]) => void', '(a: string, ...rest: number[]) => void'],
    ['Handler', '(event: string) => void'],
    ['new () => Pool', 'typeof Pool'],
    ['typeof Pool', 'typeof Pool'],
    ['InstanceType<typeof Pool>', 'Pool'],
    ['ReturnType<typeof make>', 'Pool'],
    ['Timeout', 'Duration'],
    ['Box', 'string[]'],
    ['Box<Box<number>>', 'number[][]'],
    ['Json', 'string | unknown[]'],
    ['Names', 'string[]'],
    ['Outer.Inner.Id', 'Id'],
    ['Color.Red', "'red'"],
    ['keyof typeof Color', "'Red' | 'Green'"],
    ['(typeof LEVELS)[number]', "'debug' | 'info'"],
    ['keyof typeof SIZES', "'small' | 'large'"],
    ['(typeof SIZES)[keyof typeof SIZES]', '1 | 2'],
    ["Options['port']", 'number'],
    ['NonNullable<Pool | null>', 'Pool'],
    ["Exclude<'a' | 'b' | 'c', 'b'>", "'a' | 'c'"],
    ['Options & Pool', 'Options & Pool'],
    ['object', 'unknown'],
    ['{}', 'unknown'],
    ['Pool extends Options ? 1 : 2', 'unknown'],
    ['{ [K in keyof Options]: string }', 'unknown'],
  ])('%s', (written, read) => {
    const project = new Project({ 'a.ts': `${prelude}\nexport class A { field!: ${written} }` });
    expect(project.members('./a.ts#A')).toEqual({ field: read });
  });

  test('a branded primitive is the primitive under its alias', () => {
    const project = new Project({ 'a.ts': `${prelude}\nexport type { Port };` });
    expect(project.type('./a.ts#Port')).toEqual({ kind: 'number', alias: 'Port' });
  });

  test.each([
    ['Partial<Options>', 'host? port?'],
    ['Required<Options>', 'host port'],
    ['Readonly<Options>', 'host port?'],
    ["Pick<Options, 'port'>", 'port?'],
    ["Omit<Options, 'port'> & { tls: boolean }", 'host tls'],
  ])('%s', (written, names) => {
    const type = new Project({ 'a.ts': `${prelude}\nexport type A = ${written};` }).type(
      './a.ts#A',
    ) as ObjectType;
    expect(
      [...type.members.values()].map(({ name, optional }) => (optional ? `${name}?` : name)).join(' '),
    ).toBe(names);
  });

  test.each(['Date', 'URL', 'RegExp', 'Buffer', 'Intl.Locale', 'NodeJS.Timeout'])(
    '%s is an open global',
    (name) => {
      const type = new Project({ 'a.ts': `export type A = ${name};` }).type('./a.ts#A');
      expect(type).toMatchObject({ id: `global#${name}`, open: true, members: new Map() });
    },
  );

  test('enum values are worked out', () => {
    const project = new Project({
      'a.ts': `export enum Flag { None, Read = 1 << 0, Write = Read << 1, All = Flag.Read | Write, Next, 'a-b' = -1 }
               export enum Computed { Size = measure() }`,
    });
    expect(project.type('./a.ts#Flag')).toMatchObject({
      members: new Map(Object.entries({ None: 0, Read: 1, Write: 2, All: 3, Next: 4, 'a-b': -1 })),
    });
    expect(project.type('./a.ts#Computed').kind).toBe('unknown');
  });
});

describe('classes', () => {
  const project = new Project({
    'base.ts': `
      export interface Repository<T> { find(id: number): T }
      export abstract class Base<T, Key = string> implements Repository<T> {
        constructor(protected readonly seed: T, public key?: Key) {}
        abstract find(id: number): T;
      }`,
    'index.ts': "export { Base as Abstract, type Repository } from './base.js';",
    'app.ts': `
      import * as lib from './index.js';
      enum Color { Red }
      export class User { name = ''; }
      export class Users extends lib.Abstract<User> { find() { return new User(); } }
      export class Fields {
        #hidden = 1;
        count = 0;
        color = Color.Red;
        user = new User();
        later = null;
        readonly kind = 'fields';
        private secret?: string;
        accessor size = 1;
        onEvent = (name: string) => {};
        get total(): number { return 0; }
        get when(): Date { return new Date(); }
        set when(value: Date | string) {}
        [Symbol.dispose](): void {}
      }
      export class Overloaded {
        constructor(url: string);
        constructor(host: string, port: number);
        constructor(first: string, second?: number) {}
      }
      export class Merged {}
      export interface Merged { extra: string }
      export class Indexed { [key: string]: unknown; }
      export class Registry extends Map<string, User> {}
      const Timed = <T extends new (...args: any[]) => object>(Base: T) => class extends Base { time = 0; };
      export class Mixed extends Timed(User) {}
      export class Tree<T> { parent?: Tree<T>; nested?: Tree<T[]>; }
      export class Egg extends Hen {}
      export class Hen extends Egg {}
      export class Factories {
        static async open() { const users = new Users(new User()); return users; }
        static maybe(ok: boolean) { if (!ok) return null; return new User(); }
        static *each() { yield 1; }
        static async *eachLater() { yield 1; }
        static untold(source: any) { return source.user; }
        static abstract() { throw new Error('override me'); }
        static endless() { return Factories.endless(); }
      }`,
  });

  test('type arguments reach inherited constructors, members and supertypes', () => {
    expect(project.constructors('./app.ts#Users')).toEqual(['(seed: User, key?: string) => Users']);
    expect(project.members('./app.ts#Users')).toEqual({ seed: 'User', key: 'string', find: '() => User' });
    const [base] = project.class('./app.ts#Users').instance.supertypes;
    expect([base!, ...base!.supertypes].map(describeType)).toEqual([
      'Base<User, string>',
      'Repository<User>',
    ]);
  });

  test('the type parameters of a bean are unknown', () => {
    expect(project.class('./base.ts#Base').abstract).toBe(true);
    expect(project.constructors('./base.ts#Base')).toEqual(['(seed: unknown, key?: unknown) => Base']);
  });

  test('members have their kind, type and access', () => {
    const members = [...project.class('./app.ts#Fields').instance.members.values()];
    expect(
      members.map((each) => [each.name, each.kind, describeType(each.type), each.public, each.writable]),
    ).toEqual([
      ['count', 'field', 'number', true, true],
      ['color', 'field', 'Color', true, true],
      ['user', 'field', 'User', true, true],
      ['later', 'field', 'unknown', true, true],
      ['kind', 'field', "'fields'", true, false],
      ['secret', 'field', 'string', false, true],
      ['size', 'accessor', 'number', true, true],
      ['onEvent', 'field', '(name: string) => void', true, true],
      ['total', 'accessor', 'number', true, false],
      ['when', 'accessor', 'Date | string', true, true],
      ['[Symbol.dispose]', 'method', '() => void', true, false],
    ]);
    expect(members[0]!.position).toMatchObject({ line: 8, column: 9 });
  });

  test('a parameter property keeps its modifiers', () => {
    const { members } = project.class('./base.ts#Base').instance;
    expect(members.get('seed')).toMatchObject({ public: false, writable: false, optional: false });
    expect(members.get('key')).toMatchObject({ public: true, writable: true, optional: true });
  });

  test('overloads hide their implementation', () => {
    expect(project.constructors('./app.ts#Overloaded')).toEqual([
      '(url: string) => Overloaded',
      '(host: string, port: number) => Overloaded',
    ]);
  });

  test('an interface adds to the class of its name', () => {
    expect(project.members('./app.ts#Merged')).toEqual({ extra: 'string' });
  });

  test.each([
    ['User', false],
    ['Users', false],
    ['Indexed', true],
    ['Registry', true],
    ['Mixed', true],
  ])('%s is open: %s', (name, open) => {
    expect(project.class(`./app.ts#${name}`).instance.open).toBe(open);
  });

  test('a mixin extends what it is given', () => {
    expect(ancestorIds(project.class('./app.ts#Mixed').instance)).toContain(
      project.class('./app.ts#User').instance.id,
    );
    expect(project.members('./app.ts#Mixed')).toEqual({ name: 'string', time: 'number' });
  });

  test('recursive and circular types end', () => {
    expect(project.members('./app.ts#Tree')).toEqual({ parent: 'Tree', nested: 'Tree<unknown[]>' });
    expect(ancestorIds(project.class('./app.ts#Egg').instance)).toHaveLength(2);
    expect(project.constructors('./app.ts#Hen')).toEqual([]);
    expect(project.members('./app.ts#Egg')).toEqual({});
  });

  test.each([
    ['open', '() => Promise<Users>'],
    ['maybe', '(ok: boolean) => undefined | User'],
    ['untold', '(source: unknown) => unknown'],
    ['abstract', '() => unknown'],
    ['each', '() => Generator'],
    ['eachLater', '() => AsyncGenerator'],
    ['endless', '() => unknown'],
  ])('the result of %s is inferred', (name, type) => {
    expect(describeType(project.found('./app.ts#Factories', name).type)).toBe(type);
  });
});
