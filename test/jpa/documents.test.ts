import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, ioc, project, start } from '../support/project.js';

const { version } = JSON.parse(readFileSync(join(ROOT, 'node_modules/@mikro-orm/core/package.json'), 'utf8'));

/** MikroORM 7 keeps its decorators in another package, and builds a class from a definition in their place. */
const BOOK = version.startsWith('6.')
  ? `import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
     @Entity() export class Book {
       @PrimaryKey({ type: 'number' }) id!: number;
       @Property({ type: 'string' }) title!: string;
     }`
  : `import { defineEntity, p } from '@mikro-orm/core';
     const Schema = defineEntity({ name: 'Book', properties: { id: p.integer().primary(), title: p.string() } });
     export class Book extends Schema.class {}
     Schema.setClass(Book);`;

const LIBRARY = {
  'tsconfig.json':
    '{ "compilerOptions": { "experimentalDecorators": true, "useDefineForClassFields": false } }',
  'model/book.ts': `${BOOK}\nexport const SHELVES = ['a'];\nexport class NoEntity {}`,
  'books.json': '[{ "_class": "Book", "title": "Emma" }]',
  'src/books.ts': `import type { JpaRepository } from 'beanwire/jpa';
    import type { Book } from '../model/book.js';
    export interface Books extends JpaRepository<Book, number> {
      findByTitleStartingWith(text: string): Promise<Book[]>;
      titles(): Promise<string[]>;
    }`,
  'src/main.ts': `import { Transactional } from 'beanwire/tx';
    import type { Books } from './books.js';
    export class Trace {
      log(call: { getSignature(): { toShortString(): string } }) { console.log(call.getSignature().toShortString()); }
    }
    export class Main {
      constructor(private readonly library: Books) {}
      @Transactional() async rename() { (await this.library.findByTitleStartingWith('E'))[0].title = 'Persuasion'; }
      async run() { await this.rename(); console.log(...(await this.library.titles())); }
    }`,
  'beans.yaml': `
jdbc:embedded-database: {}
jpa:entity-manager-factory: { entities: ./model, schema: create }
jpa:repositories:
  base-package: ./src
  query: { name: Books.titles, sql: SELECT title FROM book }
jpa:populator: { locations: books.json }
tx:annotation-driven: {}
aop:config:
  aspect: { ref: trace, before: { method: log, pointcut: 'execution(* Books.find*(..))' } }
beans:
  transactionManager: { class: beanwire/jpa#JpaTransactionManager, autowire: constructor }
  trace: { class: ./src/main.ts#Trace }
  main: { class: ./src/main.ts#Main, autowire: constructor, run-method: run }
`,
};

function link(folder, target, name) {
  mkdirSync(join(folder, 'node_modules', name, '..'), { recursive: true });
  symlinkSync(target, join(folder, 'node_modules', name), 'junction');
}

function application(files) {
  const folder = project(files, 'my #1 100%');
  link(folder, ROOT, 'beanwire');
  link(folder, join(ROOT, 'node_modules/@mikro-orm'), '@mikro-orm');
  return folder;
}

test('a YAML application runs, with transactions and advice, and so does its XML form', async () => {
  const folder = application(LIBRARY);
  const expected = {
    status: 0,
    stdout: expect.stringMatching(/^Books.findByTitleStartingWith.*\nPersuasion\n$/),
    stderr: '',
  };
  const [ran] = await Promise.all([
    ioc(folder, ['run', 'beans.yaml']),
    ioc(folder, ['convert', 'beans.yaml', '--out', 'beans.xml']),
  ]);
  expect(ran).toEqual(expected);
  expect(await ioc(folder, ['run', 'beans.xml'])).toEqual(expected);
});

test('ioc types gives a repository its interface', async () => {
  const folder = application({
    ...LIBRARY,
    'src/shelf.ts': `import type { JpaRepository } from 'beanwire/jpa';
      import type { Book } from '../model/book.js';
      interface Shelf extends JpaRepository<Book, number> {}
      export type { Shelf as Renamed };
      export default interface Stack extends JpaRepository<Book, number> {}`,
  });
  const { stdout } = await ioc(folder, ['types', 'beans.yaml', '--out', '-']);
  expect(stdout).toContain("shelf: import('./src/shelf.js').Renamed;");
  expect(stdout).toContain("stack: import('./src/shelf.js').default;");
  expect(stdout).toContain("books: import('./src/books.js').Books;");
  expect(stdout).toContain("entityManager: import('@mikro-orm/core').EntityManager;");
});

test('a missing package gives the line that installs it', async () => {
  const folder = project({
    'main.js': `import { EmbeddedDatabase } from 'beanwire/jdbc';
      import { EntityManagerFactory } from 'beanwire/jpa';
      await new EntityManagerFactory(new EmbeddedDatabase(), []).afterPropertiesSet().catch(({ message }) => console.log(message));`,
  });
  for (const name of ['package.json', 'dist'])
    cpSync(join(ROOT, name), join(folder, 'node_modules/beanwire', name), { recursive: true });
  link(folder, join(ROOT, 'node_modules/@mikro-orm/core'), '@mikro-orm/core');
  expect(readdirSync(join(folder, 'node_modules')).toSorted()).toEqual(['@mikro-orm', 'beanwire']);
  expect((await start(folder, ['main.js']).ended).stdout).toContain('Run: npm install @mikro-orm/libsql');
});

test('check reports each wrong method at its line', async () => {
  const wrong = [
    [
      'findByLastNmae(name: string): Promise<Owner[]>',
      "names the property 'lastNmae', which Owner lacks. Did you mean 'lastName'?",
    ],
    ['findByPetsNmaeLike(name: string): Promise<Owner[]>', "which Pet lacks. Did you mean 'name'?"],
    ['findByAgeOrderByAeg(age: number): Promise<Owner[]>', "Did you mean 'age'?"],
    ['findByAgeBetween(age: number): Promise<Owner[]>', 'has 1 parameter, but its name needs 2'],
    ['findByAgeContaining(age: number): Promise<Owner[]>', 'which is not text or a collection'],
    ['findByAgeIgnoreCase(age: number): Promise<Owner[]>', "has IgnoreCase on 'age'"],
    ['findByAge(age: number): Owner[]', 'is not declared to return a promise'],
    ['getByAge(age: number): Promise<Page<Owner>>', 'takes no Pageable'],
    ['countByAge(age: number): Promise<Owner>', 'does not suit count'],
    ['readByAge(age: number): Promise<{ lastNam: string }[]>', "Did you mean 'lastName'?"],
    ['regulars(): Promise<Owner[]>', 'has a name that no query can be derived from'],
    ['older(age: number): Promise<Owner[]>', "has no parameter for the :aeg in its SQL. Did you mean 'age'?"],
    ['purge(): Promise<void>', 'is not marked as modifying'],
  ];
  const folder = application({
    'model.ts': `export class Pet { name = ''; }
      export class Owner { id = 0; lastName = ''; age = 0; pets: Pet[] = []; }`,
    'src/owners.ts': `import type { Repository, Page } from 'beanwire/jpa';
      import type { Owner } from '../model.js';
      export interface Owners extends Repository<Owner, number> { findById(id: number): Promise<Owner | null>;
      ${wrong.map(([method]) => `${method};`).join('\n')}
      }`,
    'beans.xml': `<beans xmlns:jpa="http://www.springframework.org/schema/jpa" xmlns:jdbc="http://www.springframework.org/schema/jdbc">
      <jdbc:embedded-database/>
      <jpa:entity-manager-factory entities="model.ts" schema="drop"/>
      <jpa:repositories base-package="src">
        <jpa:query name="Owners.older" sql="SELECT * FROM owner WHERE age > :aeg"/>
        <jpa:query name="Owners.purge" sql="DELETE FROM owner"/>
        <jpa:query name="Owners.regular" sql="SELECT 1"/>
      </jpa:repositories>
      <jpa:repositories base-package="./nowhere"/>
    </beans>`,
  });
  const { status, stdout } = await ioc(folder, ['check', 'beans.xml', '--format', 'json']);
  const report = JSON.parse(stdout);
  const problems = (report.problems ?? report).map((each) => {
    const { file, line } = each.position ?? each;
    return `${file}:${line} ${each.message}. ${each.remedy}`;
  });
  const expected = [
    ...wrong.map(([, text], index) => [`src/owners.ts:${index + 4} `, text]),
    ['beans.xml:3 ', "'drop'"],
    ['beans.xml:7 ', "Did you mean 'Owners.regulars'?"],
    ['beans.xml:9 ', "'./nowhere' has no modules"],
  ];
  for (const [place, text] of expected)
    expect(problems.find((problem) => problem.startsWith(place))).toContain(text);
  expect([status, problems.length]).toEqual([1, expected.length]);
});
