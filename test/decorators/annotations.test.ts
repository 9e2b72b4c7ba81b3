import { basename, join } from 'node:path';
import { findInheritedAnnotation } from '../../src/reflection/annotations.js';
import type { Annotated, FunctionType, StaticValue } from '../../src/reflection/type.js';
import { Project } from '../reflection/project.js';
import { tsc } from './tsc.js';

const sources = (parameter: string): Record<string, string> => ({
  'src/barrel.ts': `export { Service as Svc } from 'beanwire';`,
  'src/own.ts': `
    import { Scope, stereotype, Order } from 'beanwire';
    import { Svc } from './barrel.js';
    export enum Level { Low = 1, High = 'high' }
    export const PREFIX = 'shop';
    export const LIMITS = { max: 2 * 3, tags: ['a', 'b'] };
    export class Pool {}
    export const Gateway = stereotype(Svc, Scope('prototype'));
    export function Ranked(rank: number, scope = 'singleton') { return stereotype(Order(rank), Scope(scope)); }
    export function Audited(..._: unknown[]) { return (..._: unknown[]) => {}; }`,
  'src/users.ts': `
    import * as beanwire from 'beanwire';
    import { Autowired as Inject, Value } from 'beanwire';
    import { Audited, Gateway, Level, LIMITS, Pool, PREFIX, Ranked } from './own.js';
    export const LOCAL = -1;
    export class Base { @Audited('base') find() {} }
    @Gateway(\`\${PREFIX}Users\`) @Ranked(LOCAL) @beanwire.Lazy
    export class Users extends Base {
      @Inject({ required: false }) private pool?: Pool;
      @Audited(Level.High, Level.Low, LIMITS.max, [...LIMITS.tags, null], Pool, () => Base, Date.now())
      static create() {}
      @Inject private connect(${parameter} url: string) {}
      constructor(first: Pool, ${parameter} url: string) { super(); }
      override find() {}
    }`,
});

function spell(value: StaticValue): unknown {
  switch (value.kind) {
    case 'array':
      return value.items.map(spell);
    case 'object':
      return Object.fromEntries([...value.entries].map(([key, each]) => [key, spell(each)]));
    case 'class':
      return `${basename(value.reference!.module).slice(0, -3)}#${value.reference!.path.join('.')}`;
    case 'unreadable':
      return `? ${value.text}`;
    default:
      return value.kind === 'null' ? null : value.value;
  }
}

const listed = (holder: Annotated | undefined): unknown[] =>
  (holder?.annotations ?? []).map(({ id, name, args }) => [
    id.startsWith('beanwire') ? id : name,
    ...args.map(spell),
  ]);

const EMITS: Record<string, string[] | undefined> = {
  source: undefined,
  'ES modules with declarations': ['--module', 'esnext', '--target', 'es2022', '--declaration'],
  'CommonJS with declarations and tslib': [
    '--module',
    'commonjs',
    '--target',
    'es2020',
    '--declaration',
    '--importHelpers',
  ],
  'ES modules alone': ['--module', 'esnext', '--target', 'es2020', '--importHelpers'],
  'CommonJS alone': ['--module', 'commonjs', '--target', 'es2022'],
};

describe.each([false, true])('experimentalDecorators: %s', (experimental) => {
  test.each(Object.keys(EMITS))('decorators are read from %s', (emit) => {
    const project = new Project(sources(experimental ? `@Value('\${url}')` : ''));
    const flags = EMITS[emit];
    if (flags)
      tsc(project.root, [
        'src/users.ts',
        '--noCheck',
        '--outDir',
        'out',
        '--experimentalDecorators',
        String(experimental),
        ...flags,
      ]);
    const folder = flags ? './out' : './src';
    const { instance, statics, constructors } = project.class(`${folder}/users.js#Users`);

    expect(listed(instance)).toEqual([
      ['Gateway', 'shopUsers'],
      ['beanwire#Service', 'shopUsers'],
      ['beanwire#Scope', 'prototype'],
      ['Ranked', -1],
      ['beanwire#Order', -1],
      ['beanwire#Scope', 'singleton'],
      ['beanwire#Lazy'],
    ]);
    expect(listed(instance.members.get('pool'))).toEqual([['beanwire#Autowired', { required: false }]]);
    expect(listed(statics.members.get('create'))).toEqual([
      ['Audited', 'high', 1, 6, ['a', 'b', null], 'own#Pool', 'users#Base', '? Date.now()'],
    ]);
    const connect = instance.members.get('connect')!;
    const onUrl = experimental ? [['beanwire#Value', '${url}']] : [];
    expect(connect.kind).toBe('method');
    expect(listed((connect.type as FunctionType).signatures[0]!.parameters[0])).toEqual(onUrl);
    expect(constructors[0]!.parameters.map(listed)).toEqual([[], onUrl]);

    const audited = project.reflector.resolveAnnotation(`${folder}/own.js#Audited`, project.root)!;
    expect(listed(instance.members.get('find'))).toEqual([]);
    expect(findInheritedAnnotation(instance, audited, 'find')?.args.map(spell)).toEqual(['base']);
    expect(instance.annotations![0]!.position.file).toBe(
      join(project.root, flags ? 'out/users.js' : 'src/users.ts'),
    );
  });
});

test('a class without decorators has no annotations, and decorators that define each other end', () => {
  const project = new Project({
    'a.ts': `
      import { stereotype } from 'beanwire';
      const A = stereotype(B), B = stereotype(A), X = Y, Y = X, LIST = [LIST];
      export class Plain { run() {} }
      @A(X, LIST) export class Odd { @A #secret = 1; }`,
  });
  expect(project.class('./a.ts#Plain').instance.annotations).toBeUndefined();
  const { annotations, hiddenMembers } = project.class('./a.ts#Odd').instance;
  expect(annotations!.map(({ name }) => name)).toEqual(['A', 'B']);
  expect(hiddenMembers!.map(({ name }) => name)).toEqual(['#secret']);
});
