import { ancestorIds, describeType } from '../../src/reflection/relations.js';
import { Project } from './project.js';

describe('JSDoc', () => {
  const project = new Project({
    'store.js': `
      /**
       * @typedef {object} Options
       * @property {string} host
       * @property {number} [port] Mail me at a@b.example.
       */
      /** @typedef {'debug' | 'info'} Level */
      /**
       * @callback Listener
       * @param {string} event
       * @returns {boolean}
       */
      /** @template T */
      export class Store {
        /** @param {T} seed */
        constructor(seed) { this.seed = seed; }
      }`,
    'closeable.ts': 'export interface Closeable { close(): void }',
    'app.js': `
      /** @import { Options, Level } from './store.js' */
      import { Store } from './store.js';

      /**
       * @extends {Store<number>}
       * @implements {import('./closeable.js').Closeable}
       */
      export class Numbers extends Store {}

      export class Server {
        /** @type {Level} */
        level = 'info';
        /** @private @type {import('./store.js').Listener} */
        listener;

        /**
         * @param {Options} options
         * @param {number=} retries
         * @param {Object} [tls]
         * @param {boolean} tls.verify
         * @param {...string} names
         */
        constructor(options, retries, tls, ...names) {
          /** @readonly */
          this.options = options;
        }

        /** @returns {Promise<Store<string>>} */
        async open() {}
      }`,
  });

  test('parameters', () => {
    expect(project.constructors('./app.js#Server')).toEqual([
      '(options: Options, retries?: number, tls?: { verify: boolean }, ...names: string[]) => Server',
    ]);
    expect(project.class('./app.js#Server').constructors[0]!.strict).toBe(true);
  });

  test('members', () => {
    expect(project.members('./app.js#Server')).toEqual({
      level: "'debug' | 'info'",
      listener: '(event: string) => boolean',
      options: 'Options',
      open: '() => Promise<Store<string>>',
    });
    const { members } = project.class('./app.js#Server').instance;
    expect([members.get('listener')!.public, members.get('options')!.writable]).toEqual([false, false]);
  });

  test('a typedef is exported, and placed at its comment', () => {
    expect(project.members('./store.js#Options')).toEqual({ host: 'string', port: 'number' });
    expect(project.type('./store.js#Options')).toMatchObject({ position: { line: 2 } });
  });

  test('templates and heritage', () => {
    expect(project.constructors('./app.js#Numbers')).toEqual(['(seed: number) => Numbers']);
    expect(project.class('./app.js#Numbers').instance.supertypes.map(describeType)).toEqual([
      'Store<number>',
      'Closeable',
    ]);
  });

  test.each([
    ['*', 'unknown'],
    ['?', 'unknown'],
    ['?number', 'number | undefined'],
    ['!Date', 'Date'],
    ['Array.<string>', 'string[]'],
    ['Object<string, number>', 'Record<string, number>'],
    ['function(string): void', 'Function'],
    ["'*' | '.<'", "'*' | '.<'"],
    ['{ a: { b: number } }', '{ a: { b: number } }'],
    ['not a type!', 'unknown'],
  ])('{%s}', (written, read) => {
    const source = `export class A { /** @type {${written}} */ field; }`;
    expect(new Project({ 'a.js': source }).members('./a.js#A')).toEqual({ field: read });
  });
});

describe('plain JavaScript', () => {
  const project = new Project({
    'server.js': `\ufeff#!/usr/bin/env node
      class Pool {}
      export class Server {
        port = 0;
        names = [];
        name;
        constructor(pool, name = 'main', { retries = 3, extra } = {}, logger) {
          this.pool = new Pool();
          this.name = name;
          this.retries = retries;
          this.timeout = extra.timeout ?? 30 * 1000;
          this.logger = logger || console;
          this.connection = null;
          this.start = this.start.bind(this);
        }
        start() {}
      }`,
    'legacy.cjs': `
      var EventEmitter = require('events').EventEmitter;
      var util = require('util');
      function Queue() { this.items = Array.from(arguments); }
      util.inherits(Queue, EventEmitter);
      Queue.prototype.limit = 10;
      /** @param {string} item */
      Queue.prototype.push = function (item) {};
      module.exports = Queue;
      if (!module.parent) return;`,
    'typed.js': 'export class Typed { constructor(size) {} }',
    'typed.d.ts': 'export declare class Typed { constructor(size: number); }',
    'swapped.js': 'class A {}\nlet Impl = A;\nif (process.env.B) Impl = class B {};\nexport { Impl };',
    'view.js': 'export class View { render() { return <p />; } }',
  });

  test('initialisers give types, and nothing is binding', () => {
    expect(project.members('./server.js#Server')).toEqual({
      port: 'number',
      names: 'unknown[]',
      name: 'string',
      pool: 'Pool',
      retries: 'number',
      timeout: 'number',
      logger: 'unknown',
      connection: 'unknown',
      start: '() => void',
    });
    expect(project.constructors('./server.js#Server')).toEqual([
      '(pool: unknown, name?: string, _?: { retries?: number; extra?: unknown }, logger: unknown) => Server',
    ]);
    expect(project.class('./server.js#Server')).toMatchObject({
      instance: { open: true },
      constructors: [{ strict: false }],
    });
  });

  test('a constructor function', () => {
    expect(project.members('./legacy.cjs')).toMatchObject({
      emit: 'Function',
      items: 'unknown',
      limit: 'number',
      push: '(item: string) => void',
    });
    expect(project.constructors('./legacy.cjs')).toEqual(['(..._: unknown[]) => Queue']);
    expect(ancestorIds(project.type('./legacy.cjs'))).toContain('node:events#EventEmitter');
    expect(project.found('./legacy.cjs', 'default').type.kind).toBe('function');
  });

  test('declarations beside a file speak for it', () => {
    expect(project.constructors('./typed.js')).toEqual(['(size: number) => Typed']);
    expect(project.found('./typed.js').reference.module).toMatch(/typed\.js$/);
  });

  test('a variable that changes is unknown', () => {
    expect(project.found('./swapped.js#Impl').type.kind).toBe('unknown');
  });

  test('JSX is no syntax error', () => {
    expect(project.members('./view.js')).toEqual({ render: '() => unknown' });
  });
});
