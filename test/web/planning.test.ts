import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { IOC, ioc, start, xml } from '../support/project.js';
import { mvc, serve, webProject } from './support.js';

const SERVER = '<mvc:server port="0" quiet="true"/>';
const SECRET = 'a-secret-of-more-than-thirty-two-characters';
const post = (body) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});

describe('ioc check', () => {
  test('finds the settings that the start would refuse', async () => {
    const folder = webProject({
      'views/about_de.eta': '',
      'beans.xml': mvc(`<mvc:server port="70000"/>
        <mvc:sessions secret="too-short" redis="redis://:hunter2@127.0.0.1:1"/>
        <mvc:paging max-size="\${size:0}"/>
        <mvc:multipart max-file-size="2MB" max-request-size="1MB"/>
        <mvc:csrf header="a b"/>
        <mvc:resources mapping="/**" location="views" cache-period="1"><mvc:cache-control max-age="1"/></mvc:resources>
        <mvc:view-resolvers><mvc:eta content-type="html"/></mvc:view-resolvers>
        <mvc:view-controller path="/a" view-name="about"/>
        <mvc:view-controller path="/b" view-name="abuot"/>`),
    });
    const { stdout } = await ioc(folder, ['check']);
    const lines = [...stdout.matchAll(/^beans.xml:(\d+):\d+ error invalid-value/gm)].map(([, line]) => +line);
    expect(lines).toEqual([2, 3, 4, 5, 6, 7, 8]);
    expect(stdout).toContain("warning missing-file: the view 'abuot' has no template");
    expect(stdout).toContain('7 errors, 1 warning');
    expect(stdout).not.toMatch(/too-short|hunter2/);
  });

  test("accepts Spring's settings where they change nothing, and gives a remedy for the rest", async () => {
    const folder = webProject({
      'public/a.txt': '',
      'fine.xml':
        mvc(`<mvc:annotation-driven conversion-service="conversionService" ignore-default-model-on-redirect="true">
          <mvc:path-matching suffix-pattern="false"/>
        </mvc:annotation-driven>
        <mvc:resources mapping="/**" location="public" order="1"/>`),
      'other.xml':
        mvc(`<mvc:annotation-driven conversion-service="mine"><mvc:path-matching trailing-slash="true"/></mvc:annotation-driven>
        <mvc:default-servlet-handler/>
        <mvc:view-resolvers><mvc:jsp prefix="/WEB-INF/"/></mvc:view-resolvers>`),
    });
    expect((await ioc(folder, ['check', '--strict', 'fine.xml'])).status).toBe(0);
    const { stdout } = await ioc(folder, ['check', 'other.xml']);
    for (const text of [
      'that name or alias',
      'Paths match exactly',
      'mapping="/**"',
      '<mvc:eta/>',
      '4 errors',
    ])
      expect(stdout).toContain(text);
  });

  test('finds decorators that would do nothing', async () => {
    const folder = webProject({
      'pets.ts': `
        import { GetMapping, PageableDefault, PostMapping, RequestBody, RequestParam, Valid } from 'beanwire/web';
        export class Inner { @GetMapping('/inner') show() {} }
        export class Pets {
          inner?: Inner;
          @GetMapping('/a') static all() {}
          @RequestParam('q') find(q: string) {}
          @GetMapping('/b') @PageableDefault({ size: 5 }) byName(name: string) {}
          @GetMapping('/c') @PageableDefault({ size: 0 }) list(pageable) {}
          @GetMapping('/d') @PageableDefault({ sort: 'name desc' }) sorted(pageable) {}
          @PostMapping('/e') @RequestBody @Valid({ type: 'string' }) note(text: string) {}
        }`,
      'beans.xml': mvc(`<mvc:annotation-driven/>
        <bean id="pets" class="./pets.ts#Pets"><property name="inner"><bean class="./pets.ts#Inner"/></property></bean>`),
    });
    const { stdout } = await ioc(folder, ['check']);
    for (const text of [
      "@GetMapping cannot stand on 'all', which is static",
      '@RequestParam has no effect, because pets.find() is no handler',
      'its class is only that of an inner bean',
      'is no Pageable or Sort',
      'has the default size 0',
      "cannot be sorted by 'name desc'",
      "'text' of pets.note() cannot be validated",
      '5 errors, 2 warnings',
    ])
      expect(stdout).toContain(text);
  });

  test('leaves a secret from a placeholder to the start', async () => {
    const folder = webProject({
      'beans.xml': mvc('<mvc:sessions redis="redis://127.0.0.1:1" secret="${session.secret:}"/>'),
    });
    expect((await ioc(folder, ['check'])).stdout).toContain('no problems');
  });

  test('finds JSON Schemas that cannot be used', async () => {
    const route = (name) =>
      `<mvc:route path="/${name}" ref="r" handler="add"><mvc:argument from="body" schema="${name}"/></mvc:route>`;
    const folder = webProject({
      'r.js': 'export class R { add(pet) {} }',
      'typo.json': '{ "type": "objekt" }',
      'null.json': 'null',
      'old.JSON':
        '\ufeff{ "$schema": "http://json-schema.org/draft-07/schema#", "items": [{ "format": "email" }] }',
      'beans.xml': mvc(
        `<bean id="r" class="./r.js#R"/>${['typo.json', 'null.json', 'old.JSON'].map(route).join('\n')}`,
      ),
    });
    const { stdout } = await ioc(folder, ['check']);
    expect(stdout).toMatch(
      /cannot be used: schema is invalid.*cannot be used: it is no object.*: 2 errors\./s,
    );
  });

  test('takes a tie as settled only by a route of the same method', async () => {
    const beans = (method) =>
      mvc(`<bean id="r" class="./r.js#R"/>
        <mvc:route method="GET" path="/{id}/edit" ref="r" handler="show"/>
        <mvc:route method="GET" path="/pets/{id}" ref="r" handler="show"/>
        <mvc:route method="${method}" path="/pets/edit" ref="r" handler="show"/>`);
    const folder = webProject({
      'r.js': 'export class R { show(id) {} }',
      'get.xml': beans('GET'),
      'post.xml': beans('POST'),
    });
    expect((await ioc(folder, ['check', 'get.xml'])).stdout).toContain('no problems');
    expect((await ioc(folder, ['check', 'post.xml'])).stdout).toContain('warning ambiguous-route');
  });
});

describe('decorators', () => {
  const NAMED = "export const named = { type: 'object', required: ['name'] };";

  test('of a subclass replace those of its base, which are otherwise kept', async () => {
    const folder = webProject({
      'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
      'schema.js': NAMED,
      'pets.ts': `
        import { Controller, GetMapping, PostMapping, RequestBody, RestController, Valid } from 'beanwire/web';
        import { named } from './schema.js';
        @Controller export class Base {
          @GetMapping('/old') list() { return 'base'; }
          @PostMapping('/pets') add(@Valid(named) @RequestBody() pet: { name?: string }) { return 'base'; }
        }
        @RestController export class Pets extends Base {
          @PostMapping('/new') list() { return 'listed'; }
          add(pet: { name?: string }) { return 'added'; }
        }`,
      'beans.xml': mvc('<mvc:server port="0"/><mvc:annotation-driven/><bean class="./pets.ts#Pets"/>'),
    });
    // Jest would compile the class without this tsconfig.json.
    const server = start(folder, [IOC, 'run']);
    await server.printed('Listening on');
    const [url] = /http:\S+/.exec(server.output.stderr);
    const fetch = (path, init) => globalThis.fetch(url + path, init);
    expect(await (await fetch('/new', { method: 'POST' })).text()).toBe('listed');
    expect((await fetch('/old')).status).toBe(404);
    expect((await fetch('/pets', post({}))).status).toBe(400);
    expect(await (await fetch('/pets', post({ name: 'Miso' }))).text()).toBe('added');
    server.child.kill();
    await server.ended;
  });

  test('hold for a route of a document', async () => {
    const { fetch } = await serve({
      'schema.js': NAMED,
      'pets.ts': `
        import { CrossOrigin, ResponseStatus, Valid } from 'beanwire/web';
        import { named } from './schema.js';
        export class Pets { @CrossOrigin @ResponseStatus(201) @Valid(named) add(pet: { name?: string }) {} }`,
      'beans.xml': mvc(`${SERVER}<bean id="pets" class="./pets.ts#Pets"/>
        <mvc:route method="\${verbs:PUT,POST}" path="/pets" ref="pets" handler="add"><mvc:argument from="body"/></mvc:route>`),
    });
    expect((await fetch('/pets', post({}))).status).toBe(400);
    const request = post({ name: 'Miso' });
    const added = await fetch('/pets', {
      ...request,
      headers: { ...request.headers, origin: 'https://a.example' },
    });
    expect([added.status, added.headers.get('access-control-allow-origin')]).toEqual([201, '*']);
  });
});

describe('the tools', () => {
  const files = {
    'public/a.txt': '',
    'app.properties': `session.secret=${SECRET}\nredis.url=redis://:hunter2@127.0.0.1:1\n`,
    'pets.js': `
      export class Pets { show(id) {} failed(error) {} }
      export class Timing { doFilter(request, response, chain) {} }`,
    'beans.yaml': `
context:
  property-placeholder: { location: app.properties }
beans:
  pets: { class: ./pets.js#Pets }
  timing: { class: ./pets.js#Timing }
mvc:
  route: { method: GET, path: '/pets/{id}', ref: pets, handler: show, produces: text/csv }
  exception-handler: { ref: pets, handler: failed }
  resources: { mapping: '\${files:/static}/**', location: public }
  sessions: { secret: '\${session.secret}', redis: '\${redis.url}' }`,
  };

  test('show what the dispatcher calls', async () => {
    const folder = webProject(files);
    const { edges } = JSON.parse((await ioc(folder, ['graph', '--format', 'json'])).stdout);
    expect(edges.map(({ from, name, to }) => `${from} ${name} ${to}`).sort()).toEqual([
      'beanwire.web controller pets',
      'beanwire.web exception-handler pets',
      'beanwire.web filter timing',
    ]);
    const { stdout } = await ioc(folder, ['explain', 'beanwire.web']);
    expect(stdout).toMatch(/GET \/pets\/\{id\} +pets\.show +beans.yaml:8\n +produces text\/csv\n/);
    expect(stdout).toMatch(/GET \/static\/\*\* +files in public/);
    expect(stdout).toMatch(/filter +→ timing/);
    expect(stdout).not.toMatch(new RegExp(`"routes|hunter2|${SECRET}`));
  });

  test("show a repository's methods", async () => {
    const folder = webProject({
      'store/pets.ts': `
        import { Entity, Id, type JpaRepository } from 'beanwire/jpa';
        @Entity() export class Pet { @Id() id!: number; name!: string; }
        export interface PetRepository extends JpaRepository<Pet, number> { findByName(name: string): Promise<Pet[]>; }`,
      'beans.xml': xml(
        '<jpa:repositories base-package="./store"/>',
        'xmlns:jpa="http://www.springframework.org/schema/jpa"',
      ),
    });
    const { stdout } = await ioc(folder, ['explain', 'petRepository']);
    expect(stdout).toMatch(/PetRepository, of Pet\n +findByName\(name\) +by its name/);
  });

  test('keep secrets out of a compiled module and of the list of routes', async () => {
    const folder = webProject({
      ...files,
      'keyed.xml': mvc(
        '<bean id="pets" class="./pets.js#Pets"/><mvc:route path="/" headers="X-Key=${api.secret}" ref="pets" handler="show"/>',
      ),
    });
    expect((await ioc(folder, ['compile', 'beans.yaml', '--out', 'out.js'])).status).toBe(0);
    expect(readFileSync(join(folder, 'out.js'), 'utf8')).not.toMatch(new RegExp(`hunter2|${SECRET}`));
    const { stdout } = await ioc(folder, ['routes', 'keyed.xml', '-D', `api.secret=${SECRET}`]);
    expect(stdout).toContain('headers X-Key=******');
  });
});
