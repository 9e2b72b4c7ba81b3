import fc from 'fast-check';
import { readPath, readProperty, writePath, writeProperty } from '../../src/conversion/property-access.js';
import {
  formatPropertyPath,
  parsePropertyPath,
  PropertyPathError,
} from '../../src/conversion/property-path.js';

class Server {
  declare shared: object;
  ports: unknown[] = [80];
  labels: Record<string, unknown> = {};
  routes = new Map<unknown, unknown>();
  parent: Server | null = null;
  kind = Server;
  #name = 'a';

  getName(): string {
    return this.#name;
  }

  async setName(name: string): Promise<void> {
    this.#name = await Promise.resolve(name);
  }

  isOpen(): boolean {
    return true;
  }

  get uptime(): number {
    return 1;
  }
}
Server.prototype.shared = {};

const write = (root: unknown, path: string, value: unknown, grow = false): unknown =>
  writePath(root, parsePropertyPath(path), value, { grow });

describe('parsing', () => {
  test('names, indexes and quoted keys', () => {
    const steps = parsePropertyPath(`a.b[0]['x]y'][a.b]["it's"]`);
    expect(steps.map((step) => (step.kind === 'index' ? [step.key] : step.name))).toEqual([
      'a',
      'b',
      ['0'],
      ['x]y'],
      ['a.b'],
      ["it's"],
    ]);
    expect(parsePropertyPath(formatPropertyPath(steps))).toEqual(steps);
  });

  test.each([
    '',
    '.a',
    'a.',
    'a..b',
    'a[',
    'a[]',
    'a]',
    'a[0]b',
    "a['b]",
    'a.[0]',
    '__proto__',
    'a.constructor.b',
  ])('%p is refused', (path) => expect(() => parsePropertyPath(path)).toThrow(PropertyPathError));
});

describe('access', () => {
  test('methods come before fields, and an async setter can be awaited', async () => {
    const server = new Server();
    await writeProperty(server, 'name', 'b');
    expect(['name', 'open', 'uptime'].map((name) => readProperty(server, name))).toEqual(['b', true, 1]);
  });

  test('arrays, Maps and plain objects take indexes', () => {
    const server = new Server();
    write(server, 'ports[2]', 82);
    write(server, 'labels[a.b]', 1);
    write(server, 'routes.home', 2);
    writePath(server, [...parsePropertyPath('routes'), { kind: 'index', key: '404', value: 404 }], 3);
    expect(server.ports).toEqual([80, null, 82]);
    expect(server.labels).toEqual({ 'a.b': 1 });
    expect([...server.routes]).toEqual([
      ['home', 2],
      [404, 3],
    ]);
    expect(readPath(server, parsePropertyPath('routes[home]'))).toBe(2);
  });

  test('grow makes what is missing', () => {
    const root = {};
    write(root, 'a.b[0].c', 1, true);
    expect(root).toEqual({ a: { b: [{ c: 1 }] } });
  });

  test.each([
    ['parent.ports[0]', "'parent' is null"],
    ['uptime', 'no setter'],
    ['ports[256]', 'too far'],
    ['ports[-1]', 'no index'],
    ['ports.length', 'no index'],
    ['name.length', "'name' is a string"],
    ['getName.x', 'a method'],
    ['shared.x', 'share'],
    ['kind.x', 'a function'],
    ['[shared].x', 'no array, Map or plain object'],
  ])('writing %s fails', (path, reason) => {
    expect(() => write(new Server(), path, 1)).toThrow(reason);
  });

  test('a frozen object says so', () => {
    expect(() => writeProperty(Object.freeze({ a: 1 }), 'a', 2)).toThrow('frozen');
  });

  test('no path changes a prototype, a function or a shared object', () => {
    const guarded = [
      Object.prototype,
      Array.prototype,
      Map.prototype,
      Server.prototype,
      Server.prototype.shared,
    ];
    const watched = [...guarded, Object, Server, Object.prototype.toString, Array.prototype.push];
    const snapshot = (): unknown =>
      watched.map((object) => Object.entries(Object.getOwnPropertyDescriptors(object)));
    const before = snapshot();
    const names =
      '__proto__ constructor prototype toString push shared kind labels ports routes own 0 x'.split(' ');
    const step = fc
      .tuple(fc.constantFrom(...names), fc.boolean())
      .map(([name, isKey]) =>
        isKey ? { kind: 'index' as const, key: name } : { kind: 'property' as const, name },
      );

    fc.assert(
      fc.property(fc.array(step, { minLength: 1, maxLength: 4 }), fc.boolean(), (steps, isPlain) => {
        const root = Object.assign(isPlain ? { labels: {} } : new Server(), { own: Server.prototype });
        const prototype: unknown = Object.getPrototypeOf(root);
        try {
          writePath(root, steps, { polluted: true }, { grow: true });
        } catch (error) {
          if (!(error instanceof PropertyPathError)) throw error;
        }
        return (
          Object.getPrototypeOf(root) === prototype &&
          !('polluted' in Object.create(Object.getPrototypeOf(root.labels)))
        );
      }),
      { seed: 7, numRuns: 3000 },
    );
    expect(snapshot()).toEqual(before);
  });
});
