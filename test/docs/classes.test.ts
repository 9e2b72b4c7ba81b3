import { codesOf } from '../support/context.js';
import { project } from '../support/project.js';
import { installed, load } from './examples.js';
import { describePage } from './support.js';

describePage('docs/classes.md', (page) => {
  test('functions and static methods make beans', async () => {
    const files = {
      'db.js': 'export const connect = () => ({ connected: true });',
      'cache.js': 'export class Cache { static create() { return new Cache(); } size = 0; }',
    };
    const context = await load(installed(files, 'fastify'), page.block('factory-method'));
    expect(context.getBean('db')).toEqual({ connected: true });
    expect(context.getBean('cache')).toEqual({ size: 0 });
    expect(context.getBean('server').hasRoute({ method: 'GET', url: '/' })).toBe(false);
  });

  test('JSDoc and initial values give the types in the comments', async () => {
    const folder = project({
      'server.js': page.block('class Server'),
      'pool.js': 'export class Pool { end() {} }',
    });
    const server = (settings) =>
      load(folder, `beans:\n  db: { class: ./pool.js }\n  server: { class: ./server.js, ${settings} }`);

    const context = await server("autowire: constructor, properties: { port: '80', name: 7, retries: '5' }");
    expect({ ...context.getBean('server') }).toEqual({
      pool: context.getBean('db'),
      port: 80,
      name: '7',
      retries: 5,
    });
    expect(context.getBean('server').pool).toBe(context.getBean('db'));
    expect(await codesOf(server('autowire: constructor, properties: { pool: text }'))).toEqual([
      'invalid-value',
    ]);
  });
});
