import { join } from 'node:path';
import { beans } from '../docs/support.js';
import { open } from '../support/context.js';
import { application } from '../tx/support.js';

/** Each method counts its run, and does what the test has put in `work`. */
const PETS = `
export class Pets {
  runs = 0;
  work = (...args) => args[0];
  async find(id) { return this.#run(id); }
  async count(id) { return this.#run(id); }
  async list(...args) { return this.#run(...args); }
  async save(id, value) { return value; }
  async remove(id) { return this.#run(id); }
  async reset() {}
  peek(id) { return this.#run(id); }
  #run(...args) { this.runs++; return this.work(...args); }
}`;

export const USUAL = `
  <cache:cacheable method="find"/>
  <cache:cache-put method="save" key="#id"/>
  <cache:cache-evict method="remove"/>
  <cache:cache-evict method="reset" all-entries="true"/>`;

export function documentOf({
  operations = USUAL,
  manager = '<cache:manager/>',
  others = '',
  files = {},
} = {}) {
  const document = beans(
    manager,
    `<cache:advice id="caching"><cache:caching cache="pets">${operations}</cache:caching></cache:advice>`,
    '<aop:config><aop:advisor advice-ref="caching" pointcut="bean(pets)"/></aop:config>',
    '<bean id="pets" class="./pets.js"/>',
    others,
  );
  return join(application({ 'pets.js': PETS, 'beans.xml': document, ...files }), 'beans.xml');
}

export async function cached(parts) {
  const errors = [];
  const context = await open(documentOf(parts), { onError: (error) => errors.push(error) });
  const manager = context.getBean('cacheManager');
  return { context, manager, errors, pets: context.getBean('pets'), cache: manager.getCache('pets') };
}

/** Work that has `started` once it is called, and lasts until `finish`. */
export function gate() {
  const made = {};
  const finished = new Promise((resolve) => (made.finish = resolve));
  made.started = new Promise((resolve) => (made.work = () => (resolve(), finished)));
  return made;
}

export async function until(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 10));
}
