import { binderFor } from './binding-support.js';

const customise = (binder) => binder.setDisallowedFields('admin', '*.admin');

test("a converter's instances are bound like data, however they are held", async () => {
  const { json, module } = await binderFor(`
    export class User {
      admin = false;
      #name = '';
      getName() { return this.#name; }
      setName(name: string) { this.#name = name; }
    }
    export interface Body { one: User; list: User[]; set: Set<User>; map: Map<string, User> }`);
  const user = Object.assign(new module.User(), { admin: true });
  user.setName('Ann');
  const body = { one: user, list: [user], set: new Set([user]), map: new Map([['a', user]]) };
  const { value, faults } = await json(body, { customise });
  const users = [value.one, ...value.list, ...value.set, ...value.map.values()];
  expect([faults, ...users.map((each) => `${each.getName()} ${each.admin}`)]).toEqual([
    [],
    ...Array(4).fill('Ann false'),
  ]);
});

test.each(['{ name: string; admin?: boolean }', 'unknown'])(
  'an instance for the type %s loses what is disallowed',
  async (type) => {
    const { json } = await binderFor(`export type Body = ${type};`);
    const user = new (class User {
      name = 'Ann';
      admin = true;
    })();
    expect((await json(user, { customise })).value).toEqual({ name: 'Ann' });
  },
);
