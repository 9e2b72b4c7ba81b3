import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ioc } from '../support/project.js';
import { mvc, serve, webProject } from './support.js';

const SERVER = '<mvc:server port="0" quiet="true"/>';
const json = (body, method = 'POST') => ({
  method,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});
const answer = async (pending) => {
  const response = await pending;
  return `${response.status} ${await response.text()}`.trim();
};

describe('routes of a document', () => {
  const files = {
    'pets.js': `
      export const petSchema = { type: 'object', properties: { name: { type: 'string', minLength: 2 } }, required: ['name'] };
      export class Gone extends Error {}
      export class Pets {
        show(id, brief) { return { id, brief }; }
        update(id, pet, version) { return { id, pet, version }; }
        echo(body, request) { return { body, method: request.method }; }
        remove(id) { throw new Gone(id); }
        gone(error) { return { gone: error.message }; }
      }`,
    'beans.xml': mvc(`${SERVER}
      <bean id="pets" class="./pets.js#Pets"/>
      <mvc:route method="GET" path="\${prefix:/pets}/{id}" ref="pets" handler="show"/>
      <mvc:route method="PUT" path="/pets/{id}" ref="pets" handler="update" status="202">
        <mvc:argument name="id" type="integer"/>
        <mvc:argument name="pet" from="body" schema="./pets.js#petSchema"/>
        <mvc:argument index="2" from="header" key="If-Match" default="none"/>
      </mvc:route>
      <mvc:route method="post, patch" path="/echo" ref="pets" handler="echo"/>
      <mvc:route method="DELETE" path="/pets/{id}" ref="pets" handler="remove"/>
      <mvc:exception-handler error="./pets.js#Gone" ref="pets" handler="gone" status="410"/>
      <mvc:redirect-view-controller path="/animals/{id}" redirect-url="/pets/{id}" status-code="301" keep-query-params="true"/>
      <mvc:status-controller path="/ping" status-code="204"/>`),
  };
  async function asYaml() {
    const folder = webProject(files);
    expect(await ioc(folder, ['convert', 'beans.xml', '--out', 'beans.yaml'])).toMatchObject({ status: 0 });
    return serve({
      'pets.js': files['pets.js'],
      'beans.yaml': readFileSync(join(folder, 'beans.yaml'), 'utf8'),
    });
  }

  test.each([
    ['XML', () => serve(files)],
    ['YAML', asYaml],
    ['a compiled module', () => serve(files, { compiled: true })],
  ])('serve plain JavaScript from %s', async (_, start) => {
    const { fetch, errors } = await start();
    expect(await answer(fetch('/pets/a%20b?brief=1'))).toBe('200 {"id":"a b","brief":"1"}');
    expect(await answer(fetch('/pets/7', json({ name: 'Miso' }, 'PUT')))).toBe(
      '202 {"id":7,"pet":{"name":"Miso"},"version":"none"}',
    );
    expect((await fetch('/pets/7.5', json({ name: 'Miso' }, 'PUT'))).status).toBe(400);
    expect(await (await fetch('/pets/7', json({ name: 'M' }, 'PUT'))).json()).toMatchObject({
      status: 400,
      errors: [{ field: 'name' }],
    });
    expect(await answer(fetch('/echo', json([1], 'PATCH')))).toBe('200 {"body":[1],"method":"PATCH"}');
    expect(await answer(fetch('/echo', { method: 'POST', body: new URLSearchParams('a=1') }))).toBe(
      '200 {"body":{"a":"1"},"method":"POST"}',
    );
    expect(await answer(fetch('/pets/9', { method: 'DELETE' }))).toBe('410 {"gone":"9"}');
    const moved = await fetch('/animals/a%2Fb?brief=1');
    expect([moved.status, moved.headers.get('location')]).toEqual([301, '/pets/a%2Fb?brief=1']);
    expect(await answer(fetch('/ping'))).toBe('204');
    expect(errors).toEqual([]);
  });

  test('ioc routes lists them', async () => {
    const folder = webProject(files);
    const { stdout } = await ioc(folder, ['routes', '-D', 'prefix=/v2']);
    expect(stdout.split('\n').map((line) => line.split(/ {2,}/).slice(0, 3).join(' | '))).toEqual([
      'METHOD | PATH | HANDLER',
      'GET | /animals/{id} | redirect to /pets/{id}',
      'POST,PATCH | /echo | pets.echo',
      'PUT | /pets/{id} | pets.update',
      'DELETE | /pets/{id} | pets.remove',
      'any | /ping | status 204',
      'GET | /v2/{id} | pets.show',
      '',
    ]);
    expect(JSON.parse((await ioc(folder, ['routes', '--json'])).stdout)[1]).toMatchObject({
      methods: ['POST', 'PATCH'],
      source: 'beans.xml:10',
    });
  });
});

describe('choosing a route', () => {
  const routes = [
    'GET /a/{x}',
    'GET /a/b',
    'GET /a/**',
    'POST /a/c',
    'GET /p',
    'GET /p params="v=2"',
    'GET /p params="v=2,draft"',
    'GET /p headers="X-Beta"',
    'GET /only params="token,!debug"',
    'GET /hidden headers="X-Key=open"',
    'POST /in consumes="application/json"',
    'POST /in consumes="text/*"',
    'POST /in consumes="text/csv"',
    'GET /out produces="text/csv"',
    'GET /out produces="text/html"',
    'GET /either',
    'GET /either produces="text/html"',
    ' /any',
    'DELETE /any',
  ];
  const files = {
    'r.js': `export class R { ${routes.map((route, index) => `r${index}(request) { return ${JSON.stringify(route.trim())}; }`).join('\n')} }`,
    'beans.xml': mvc(
      `${SERVER}<bean id="r" class="./r.js#R"/>${routes
        .map((route, index) => {
          const [method, path, condition = ''] = route.split(' ');
          return `<mvc:route ${method && `method="${method}"`} path="${path}" ${condition} ref="r" handler="r${index}"/>`;
        })
        .join('\n')}`,
    ),
  };

  test('takes the most specific', async () => {
    const { fetch } = await serve(files);
    const chosen = async (path, headers, method) => (await fetch(path, { headers, method })).text();
    expect(await chosen('/a/b')).toBe('GET /a/b');
    expect(await chosen('/a/c')).toBe('GET /a/{x}');
    expect(await chosen('/a/c/d')).toBe('GET /a/**');
    expect(await chosen('/p?v=1')).toBe('GET /p');
    expect(await chosen('/p?v=2', { 'x-beta': '1' })).toBe('GET /p params="v=2"');
    expect(await chosen('/p?v=2&draft')).toBe('GET /p params="v=2,draft"');
    expect(await chosen('/p', { 'x-beta': '1' })).toBe('GET /p headers="X-Beta"');
    expect(await chosen('/in', { 'content-type': 'text/csv; charset=utf-8' }, 'POST')).toBe(
      'POST /in consumes="text/csv"',
    );
    expect(await chosen('/in', { 'content-type': 'text/plain' }, 'POST')).toBe('POST /in consumes="text/*"');
    expect(await chosen('/out', { accept: 'text/csv;q=0.5, text/html' })).toBe(
      'GET /out produces="text/html"',
    );
    expect(await chosen('/out')).toBe('GET /out produces="text/csv"');
    expect(await chosen('/either', { accept: 'text/html, */*;q=0.8' })).toBe(
      'GET /either produces="text/html"',
    );
    expect(await chosen('/either')).toBe('GET /either');
    expect(await chosen('/any', {}, 'DELETE')).toBe('DELETE /any');
    expect(await chosen('/any', {}, 'PUT')).toBe('/any');
    expect((await fetch('/out')).headers.get('vary')).toBe('Accept');
  });

  test('says why there is none', async () => {
    const { fetch } = await serve(files);
    const missing = await fetch('/p/?secret=1');
    expect(missing.headers.get('content-type')).toBe('application/problem+json; charset=utf-8');
    expect(await missing.json()).toEqual({
      type: 'about:blank',
      title: 'Not Found',
      status: 404,
      instance: '/p/',
    });
    const wrongMethod = await fetch('/a/c', { method: 'PUT' });
    expect([wrongMethod.status, wrongMethod.headers.get('allow')]).toEqual([405, 'GET, HEAD, POST, OPTIONS']);
    const wrongType = await fetch('/in', {
      method: 'POST',
      headers: { 'content-type': 'image/png' },
      body: 'x',
    });
    expect([wrongType.status, wrongType.headers.get('accept')]).toEqual([
      415,
      'application/json, text/*, text/csv',
    ]);
    expect(await answer(fetch('/out', { headers: { accept: 'image/*' } }))).toMatch(
      /^406 .*text\/csv, text\/html/,
    );
    expect(await answer(fetch('/only?token=1&debug'))).toMatch(/^400 .*token and !debug/);
    expect(await answer(fetch('/hidden'))).not.toMatch(/^200|open/);
    expect((await fetch('/%E0%A4%A')).status).toBe(400);
  });

  test('answers HEAD and OPTIONS', async () => {
    const { fetch } = await serve(files);
    const head = await fetch('/a/b', { method: 'HEAD' });
    expect([head.status, head.headers.get('content-length'), await head.text()]).toEqual([200, '8', '']);
    const allowed = async (path) => (await fetch(path, { method: 'OPTIONS' })).headers.get('allow');
    expect(await allowed('/in')).toBe('POST, OPTIONS');
    expect(await allowed('/any')).toBe('GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS');
    expect((await fetch('/none', { method: 'OPTIONS' })).status).toBe(404);
  });
});

describe('ioc check', () => {
  const pets = `
    import { GetMapping, PathVariable, PostMapping, RequestBody, RequestParam, Valid } from 'beanwire/web';
    import type { BindingResult } from 'beanwire';
    import { z } from 'zod';
    const hidden = z.object({});
    export class Pets {
      show(id: number) {}
      list(page?: number) {}
      byPet(pet: { id: number }) {}
      early(errors: BindingResult) {}
    }
    export class Unplaced { @PostMapping('/a') @RequestBody() add(a: { x: 1 }, b: { y: 1 }) {} }
    export class Unexported { @PostMapping('/a') @Valid(hidden) add(a: { x: 1 }) {} }
    export class Lacking { @GetMapping('/a') @PathVariable('id') show(id: number) {} }
    export class Misnamed { @GetMapping('/a') @RequestParam('q') find(text: string) {} }
    export class Private { @GetMapping('/a') #list() {} }`;
  const route = (attributes, children = '') => `<mvc:route ref="pets" ${attributes}>${children}</mvc:route>`;
  const controller = (name) => `<mvc:annotation-driven/><bean class="./pets.ts#${name}"/>`;

  test.each([
    [
      route('path="/{id}" handler="shwo"'),
      "error unknown-method: a route has the handler 'shwo', which Pets lacks",
      "Did you mean 'show'?",
    ],
    ['<mvc:route path="/" ref="pest" handler="list"/>', "error unknown-bean: a route refers to 'pest'"],
    [route('path="/{id" handler="show"'), "error invalid-route: the path '/{id'"],
    [route('path="/{petId}" handler="show"'), 'error unused-path-variable', "'id' comes from the query"],
    [route('path="/{owner}/pets" handler="list"'), 'warning unused-path-variable'],
    [route('path="/{id}" handler="byPet"'), 'no problems'],
    [route('path="/" handler="list" produces="json"'), "'json' is not a media type"],
    [route('path="/" handler="list" status="99"'), "'99' is not a status"],
    [route('path="/" handler="early"'), 'takes errors, but follows no body'],
    [
      route('path="/" handler="list"', '<mvc:argument name="pgae"/>'),
      "error unknown-parameter: pets.list() has no parameter 'pgae'",
    ],
    [
      route('path="/" handler="list"', '<mvc:argument default="x"/>'),
      "has the default 'x', which is not a number",
    ],
    [route('path="/" handler="byPet"', '<mvc:argument from="header"/>'), 'which no text converts to'],
    [route('path="/" handler="byPet"', '<mvc:argument schema="./pets.ts#none"/>'), 'error unknown-export'],
    [
      route('method="GET,PUT" path="/{id}" handler="show"') +
        route('method="PUT" path="/{page}" handler="list"'),
      'error ambiguous-route',
    ],
    [
      route('path="/{id}/edit" handler="show"') + route('path="/pets/{id}" handler="show"'),
      'warning ambiguous-route',
      'matches /pets/edit',
    ],
    ['<mvc:server port="http"/>', 'error invalid-value', "'http'"],
    ['<mvc:server/><mvc:server/>', "'mvc:server' is given twice"],
    ['<mvc:filter ref="pets"/>', 'Pets lacks doFilter'],
    ['<mvc:interceptors><ref bean="pets"/></mvc:interceptors>', 'has none of its methods'],
    ['<mvc:resources mapping="/**" location="public"/>', "error missing-file: the folder 'public'"],
    [
      '<mvc:cors><mvc:mapping path="/**" allow-credentials="true"/></mvc:cors>',
      'error invalid-route: in a CORS mapping',
    ],
    [controller('Unplaced'), '@RequestBody does not say which parameter'],
    [controller('Unexported'), '@Valid is given a schema that no module exports'],
    [controller('Lacking'), "takes the path variable 'id', which the path lacks"],
    [controller('Misnamed'), "has no parameter 'q'", "{ parameter: 'text' }"],
    [controller('Private'), "cannot stand on '#list'"],
  ])('of %s', async (body, ...expected) => {
    const folder = webProject({
      'pets.ts': pets,
      'beans.xml': mvc(`<bean id="pets" class="./pets.ts#Pets"/>${body}`),
    });
    const { stdout } = await ioc(folder, ['check']);
    for (const text of expected) expect(stdout).toContain(text);
    expect(stdout).toMatch(/: (?:1 error|1 warning|no problems)\.\n$/);
  });
});

test("a scan's filter may name Spring's Controller, which takes in REST controllers", async () => {
  const { fetch, context } = await serve({
    'app.ts': `import { Service } from 'beanwire'; import { GetMapping, RestController } from 'beanwire/web';
      @Service export class Other {}
      @RestController export class Pets { @GetMapping('/') list() { return []; } }`,
    'beans.xml': mvc(`${SERVER}<mvc:annotation-driven/>
      <context:component-scan base-package="./app.ts" use-default-filters="false">
        <context:include-filter type="annotation" expression="org.springframework.stereotype.Controller"/>
      </context:component-scan>`),
  });
  expect([await answer(fetch('/')), context.containsBean('other')]).toEqual(['200 []', false]);
});

test('a web scope without any mvc element says where it comes from', async () => {
  const folder = webProject({ 'beans.xml': mvc('<bean class="java.util.Date" scope="request"/>') });
  expect((await ioc(folder, ['check'])).stdout).toContain("It comes with any element of the namespace 'mvc'");
});
