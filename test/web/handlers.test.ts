import { IOC, start } from '../support/project.js';
import { mvc, serve, webProject } from './support.js';

const IMPORTS = `
  import { Order, type BindingResult } from 'beanwire';
  import type { Pageable, Sort } from 'beanwire/jpa';
  import {
    Controller, ControllerAdvice, CookieValue, ExceptionHandler, GetMapping, MatrixVariable, ModelAndView, ModelAttribute, PageableDefault, PathVariable,
    PostMapping, RequestAttribute, RequestBody, RequestHeader, RequestMapping, RequestParam, ResponseBody, ResponseEntity, ResponseStatus,
    ResponseStatusError, RestController, RestControllerAdvice, SessionAttribute, SessionAttributes, Valid,
    type HttpSession, type Model, type SessionStatus, type UriBuilder, type WebRequest, type WebResponse,
  } from 'beanwire/web';`;

function controllers(source, { driven = '', beans = '', files = {}, ...options } = {}) {
  const document = `<mvc:server port="0" quiet="true" max-body-size="1KB"/><context:component-scan base-package="./app.ts"/>
    <mvc:annotation-driven>${driven}</mvc:annotation-driven>${beans}`;
  return serve({ 'app.ts': IMPORTS + source, 'beans.xml': mvc(document), ...files }, options);
}
const answer = async (pending) => {
  const response = await pending;
  const text = await response.text();
  const isProblem = response.headers.get('content-type')?.includes('problem');
  return `${response.status} ${isProblem ? (JSON.parse(text).detail ?? '') : text}`.trim();
};
const post = (body, type = 'application/json') => ({
  method: 'POST',
  headers: { 'content-type': type },
  body,
});

describe('arguments', () => {
  test('bind by name and declared type', async () => {
    const { fetch } = await controllers(`
      enum Kind { CAT, DOG }
      @RestController @RequestMapping('/pets') export class Pets {
        @GetMapping('/{id}') show(id: number, kind: Kind, tags?: string[], born?: Date, limit = 5, note?: string) { return { id, kind, tags, born, limit, note }; }
        @GetMapping('/big/{id}') big(id: bigint) { return [id + 1n, new Set([1]), new Map([['a', 1]])]; }
        @GetMapping('/about') about(locale: Intl.Locale, uri: UriBuilder, request: WebRequest) { return [String(locale), uri.path('/x').build() === request.origin + '/x']; }
      }`);
    expect(await answer(fetch('/pets/7?kind=DOG&tags=a,b&born=2030-01-31&limit=&note='))).toBe(
      '200 {"id":7,"kind":1,"tags":["a","b"],"born":"2030-01-31T00:00:00.000Z","limit":5,"note":""}',
    );
    expect(await answer(fetch('/pets/7?kind=CAT&kind=DOG&tags=a,b&tags=c'))).toBe(
      '200 {"id":7,"kind":0,"tags":["a,b","c"],"limit":5}',
    );
    expect(await answer(fetch('/pets/7'))).toBe("400 The parameter 'kind' is required.");
    expect(await answer(fetch('/pets/7?kind=%20'))).toBe("400 The parameter 'kind' is required.");
    expect(await answer(fetch('/pets/7?kind=EEL'))).toMatch(/^400 The parameter 'kind' must be one of/);
    expect(await answer(fetch('/pets/7?kind=CAT&note=a%00'))).toMatch(
      /^400 The parameter 'note' must be text without/,
    );
    for (const id of ['x', 'NaN', 'Infinity', '9007199254740993'])
      expect(await answer(fetch(`/pets/${id}?kind=CAT`))).toMatch(/^400 The path variable 'id' must be/);
    expect(await answer(fetch('/pets/big/9007199254740993'))).toBe('200 ["9007199254740994",[1],{"a":1}]');
    expect(await answer(fetch('/pets/about', { headers: { 'accept-language': 'de-CH' } }))).toBe(
      '200 ["de-CH",true]',
    );
  });

  test('bind explicitly, by decorators on the method', async () => {
    const { fetch } = await controllers(
      `
      export class Marker { doFilter(request, response, chain) { request.attributes.set('user', 'ada'); return chain.doFilter(); } }
      @RestController export class Search {
        @GetMapping('/find/{shelf}') @RequestParam('q', { parameter: 'text' }) @RequestHeader('X-Trace-Id') @CookieValue('units', { defaultValue: '3' })
        @MatrixVariable('row', { pathVar: 'shelf' }) @RequestAttribute('user') @SessionAttribute('seen')
        find(text: string, traceId: number, units: number, row: number[], user: string, seen?: string) { return [text, traceId, units, row, user, seen]; }
        @GetMapping('/all') @RequestParam() all(values: Record<string, string>) { return values; }
      }`,
      { beans: '<bean class="./app.ts#Marker"/>' },
    );
    const headers = { 'x-trace-id': '12', cookie: 'units=4' };
    expect(await answer(fetch('/find/a;row=1,2?q=tea', { headers }))).toBe(
      '200 ["tea",12,4,[1,2],"ada",null]',
    );
    expect(await answer(fetch('/find/a;row=1?q=tea'))).toBe("400 The header 'X-Trace-Id' is required.");
    expect(await answer(fetch('/all?a=1&a=2&__proto__=x&constructor=y'))).toBe(
      '200 {"a":"1","constructor":"y"}',
    );
  });

  test('take decorators on parameters under experimentalDecorators', async () => {
    // Jest compiles decorators the standard way, so this takes a process of its own.
    const folder = webProject({
      'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
      'app.ts': `${IMPORTS}
        @RestController export class Pets {
          @PostMapping('/pets/{id}') add(@PathVariable('id') key: number, @RequestBody pet: { name: string }, @RequestHeader('Content-Type') type: string) { return [key, pet, type]; }
        }`,
      'beans.xml': mvc('<mvc:server port="0"/><mvc:annotation-driven/><bean class="./app.ts#Pets"/>'),
    });
    const running = start(folder, [IOC, 'run']);
    await running.printed('Listening on ');
    const url = `${/http\S+/.exec(running.output.stderr)[0]}/pets/3`;
    expect(await answer(fetch(url, post('{"name":"Miso","admin":true}')))).toBe(
      '200 [3,{"name":"Miso"},"application/json"]',
    );
  });

  test('bodies have a type, a syntax and a limit', async () => {
    const { fetch, errors } = await controllers(`
      import type { Readable } from 'node:stream';
      @RestController export class Pets {
        @PostMapping('/pet') add(pet: { name: string }) { return pet; }
        @PostMapping('/rows') rows(rows: number[][]) { return rows; }
        @PostMapping('/any') any(body: unknown) { return [body, ({} as { admin?: boolean }).admin]; }
        @PostMapping('/text') @RequestBody() text(text: string) { return text; }
        @PostMapping('/bytes') bytes(bytes: Buffer) { return bytes.length; }
        @PostMapping('/stream') async stream(stream: Readable) { return Buffer.concat(await stream.toArray()).length; }
      }`);
    expect(await answer(fetch('/pet', post('\ufeff{"name":"Miso"}', 'application/vnd.pet+json')))).toBe(
      '200 {"name":"Miso"}',
    );
    expect(await answer(fetch('/pet', post('{"password":hunter2}')))).toMatch(
      /^400 The body is not valid application\/json[^h]*$/,
    );
    expect(await answer(fetch('/rows', post('[[1],[2]]')))).toBe('200 [[1],[2]]');
    expect(await answer(fetch('/pet', post('<pet/>', 'application/xml')))).toMatch(
      /^415 .*application\/json/,
    );
    expect(await answer(fetch('/any', post('{"a":{"\\u005f_proto__":{"admin":true}}}')))).toBe(
      '200 [{"a":{}},null]',
    );
    expect(await answer(fetch('/text', post(Buffer.from([0xe4]), 'text/plain; charset=iso-8859-1')))).toBe(
      '200 ä',
    );
    expect(await answer(fetch('/text', { method: 'POST' }))).toBe('400 A body is required.');
    expect(await answer(fetch('/bytes', post('x'.repeat(1024), 'image/png')))).toBe('200 1024');
    expect(await answer(fetch('/bytes', post('x'.repeat(1025), 'image/png')))).toBe(
      '413 The body is larger than the limit of 1024 bytes.',
    );
    const chunked = { ...post(new Blob(['x'.repeat(2000)]).stream(), 'image/png'), duplex: 'half' };
    expect((await fetch('/bytes', chunked)).status).toBe(413);
    expect(await answer(fetch('/stream', post('x'.repeat(5000), 'image/png')))).toBe('200 5000');
    expect(errors).toEqual([]);
  });

  test('pages and orders have defaults and limits', async () => {
    const { fetch } = await controllers(
      `@RestController export class Pets {
        @GetMapping('/pets') @PageableDefault({ size: 5, sort: 'name,desc' }) list({ pageNumber, pageSize, sort }: Pageable, other?: string) { return [pageNumber, pageSize, ...sort.orders.map(Object.values)].join(' '); }
        @GetMapping('/sorted') sorted(sort: Sort) { throw Object.assign(new Error('no such column'), { sortProperty: 'colour' }); }
      }`,
      { beans: '<mvc:paging max-size="50" one-indexed="true"/>' },
    );
    expect(await answer(fetch('/pets'))).toBe('200 0 5 name,DESC');
    expect(await answer(fetch('/pets?page=3&size=9999&sort=a,b.c&sort=d,DESC'))).toBe(
      '200 2 50 a,ASC b.c,ASC d,DESC',
    );
    for (const query of ['page=0', 'size=0', 'page=1e99', 'sort=a;drop'])
      expect(await answer(fetch(`/pets?${query}`))).toMatch(/^400 The parameter/);
    expect(await answer(fetch('/sorted?sort=colour'))).toBe("400 The results cannot be sorted by 'colour'.");
    expect(await answer(fetch('/sorted'))).toBe('500');
  });

  test('come from converters and resolvers of the application', async () => {
    const { fetch } = await controllers(
      `
      export class Money { constructor(readonly cents: number) {} }
      export class MoneyConverter { convert(text: string): Money { if (!/^[\\d.]+$/.test(text)) throw new Error(text); return new Money(Number(text) * 100); } }
      export interface User { name: string }
      export class Users { async resolveArgument(request: WebRequest): Promise<User> { return { name: request.getHeader('x-user')! }; } }
      @RestController export class Shop { @GetMapping('/pay/{price}') pay(price: Money, user: User) { return [price.cents, user.name]; } }`,
      {
        driven: '<mvc:argument-resolvers><bean class="./app.ts#Users"/></mvc:argument-resolvers>',
        beans: `<bean id="conversionService" class="org.springframework.context.support.ConversionServiceFactoryBean">
          <property name="converters"><list><bean class="./app.ts#MoneyConverter"/></list></property></bean>`,
      },
    );
    expect(await answer(fetch('/pay/2.5', { headers: { 'x-user': 'ada' } }))).toBe('200 [250,"ada"]');
    expect(await answer(fetch('/pay/lots'))).toBe("400 The path variable 'price' is not valid.");
  });
});

describe('results', () => {
  const source = `
    export class Csv {
      getSupportedMediaTypes = () => ['text/csv'];
      canWrite = (value: unknown) => Array.isArray(value);
      write = (row: number[]) => row.join(',');
      read = (body: Buffer) => String(body).split(',');
    }
    @RestController export class Results {
      @GetMapping('/text') text(say: string) { return say; }
      @GetMapping('/bytes') bytes() { return Buffer.from('ab'); }
      @GetMapping('/none') none() {}
      @GetMapping('/own') own(response: WebResponse) { response.send(418, 'tea', 'text/plain'); return 'ignored'; }
      @GetMapping('/row') row() { return [1, 2]; }
      @PostMapping('/sum') @RequestBody() sum(row: number[]) { return row[0] + row[1]; }
      @GetMapping('/entity') entity() { return ResponseEntity.ok({ a: 1 }).eTag('v1').header('X-A', '1', '2').attachment('ä"\\n.json'); }
      @GetMapping('/absent') absent() { return ResponseEntity.of(null); }
      @GetMapping('/split') split(to: string) { return ResponseEntity.ok().header('X-To', to); }
      @GetMapping('/image', { produces: 'image/png' }) image() { return { not: 'bytes' }; }
    }`;

  test('are written by their kind', async () => {
    const { fetch, errors } = await controllers(source);
    const typeOf = async (path, accept = '*/*') =>
      (await fetch(path, { headers: { accept } })).headers.get('content-type');
    expect(await answer(fetch('/text?say=redirect:/x'))).toBe('200 redirect:/x');
    expect(await typeOf('/text?say=<b>', 'text/html,*/*;q=0.8')).toBe('text/plain; charset=utf-8');
    expect(await answer(fetch('/text?say=a', { headers: { accept: 'application/json' } }))).toBe('200 "a"');
    expect(await typeOf('/bytes')).toBe('application/octet-stream');
    expect(await answer(fetch('/none'))).toBe('200');
    expect(await answer(fetch('/own'))).toBe('418 tea');
    expect(await answer(fetch('/row', { headers: { accept: 'text/csv' } }))).toBe(
      '406 The response can be had only as application/json.',
    );
    expect(await answer(fetch('/absent'))).toBe('404');
    const { headers } = await fetch('/entity');
    expect([headers.get('etag'), headers.get('x-a'), headers.get('content-disposition')]).toEqual([
      '"v1"',
      '1, 2',
      `attachment; filename="___.json"; filename*=UTF-8''%C3%A4%22%0A%2E%6A%73%6F%6E`,
    ]);
    expect(await answer(fetch('/entity', { headers: { 'if-none-match': '"v1"' } }))).toBe('304');
    expect(errors).toEqual([]);

    const split = await fetch('/split?to=a%0D%0AX-Evil:1');
    expect([split.status, split.headers.get('x-evil')]).toEqual([500, null]);
    expect(await answer(fetch('/image'))).toBe('500');
    expect(errors[1].message).toContain('No message converter writes this result as image/png');
  });

  test('are negotiated among converters', async () => {
    const { fetch } = await controllers(source, {
      driven: '<mvc:message-converters><bean class="./app.ts#Csv"/></mvc:message-converters>',
      beans:
        '<mvc:content-negotiation parameter="format" default-type="application/json"><prop key="table">text/csv</prop></mvc:content-negotiation>',
    });
    expect(await answer(fetch('/row'))).toBe('200 [1,2]');
    const csv = await fetch('/row', { headers: { accept: 'application/json;q=0.2, text/*' } });
    expect([csv.headers.get('content-type'), csv.headers.get('vary'), await csv.text()]).toEqual([
      'text/csv; charset=utf-8',
      'Accept',
      '1,2',
    ]);
    expect(await answer(fetch('/row?format=table'))).toBe('200 1,2');
    expect(await answer(fetch('/row?format=pdf'))).toMatch(/^406/);
    expect(await answer(fetch('/sum', post('3,4', 'text/csv')))).toBe('200 7');
  });

  test('name views in a @Controller, whose model methods and the session fill', async () => {
    const { fetch } = await controllers(
      `
      export class Echo { resolveViewName(name: string) { return { render: (model) => name + ' ' + JSON.stringify(model, (key, value) => (key.startsWith('binding') ? undefined : value)) }; } }
      export class Pet { name = 'Miso'; }
      @ControllerAdvice export class Site { @ModelAttribute('site') name() { return 'shop'; } }
      @Controller export class Pages {
        @ModelAttribute getShelf(id?: number) { return id; }
        @GetMapping('/named/{id}') named(model: Model) { model.addAttribute('a', 1); return 'page'; }
        @GetMapping('/pets/list.html') list() { return [new Pet()]; }
        @GetMapping('/plain') plain() { return { b: 2 }; }
        @GetMapping('/both') both() { return new ModelAndView('x', { site: 'own' }, 201); }
        @GetMapping('/body') @ResponseBody body() { return 'text'; }
        @GetMapping('/on') on() { return 'forward:/named/4'; }
        @GetMapping('/loop') loop() { return 'forward:/loop'; }
        @GetMapping('/*') other() {}
      }
      @Controller @SessionAttributes('draft') export class Wizard {
        @PostMapping('/step') step(draft: { a?: number; b?: number }) { return 'step'; }
        @PostMapping('/done') done(status: SessionStatus) { status.setComplete(); return 'done'; }
      }`,
      { beans: '<bean class="./app.ts#Echo"/>' },
    );
    expect(await answer(fetch('/named/3'))).toBe('200 page {"site":"shop","shelf":3,"a":1}');
    expect(await answer(fetch('/pets/list.html'))).toBe(
      '200 pets/list {"site":"shop","petList":[{"name":"Miso"}]}',
    );
    expect(await answer(fetch('/plain'))).toBe('200 plain {"site":"shop","b":2}');
    expect(await answer(fetch('/both'))).toBe('201 x {"site":"own"}');
    expect(await answer(fetch('/body'))).toBe('200 text');
    expect(await answer(fetch('/on'))).toBe('200 page {"site":"shop","shelf":4,"a":1}');
    expect(await answer(fetch('/loop'))).toBe('500');
    expect(await answer(fetch('/redirect:evil'))).toMatch(/^200 redirect_evil/);

    const first = await fetch('/step?a=1', { method: 'POST' });
    const next = (path) =>
      answer(
        fetch(path, { method: 'POST', headers: { cookie: first.headers.get('set-cookie').split(';')[0] } }),
      );
    expect(await next('/step?b=2')).toContain('"draft":{"a":1,"b":2}');
    await next('/done');
    expect(await next('/step?b=3')).toContain('"draft":{"b":3}');
  });
});

describe('errors', () => {
  const source = `
    export class ShopError extends Error {}
    export class SoldOut extends ShopError {}
    class Unexported extends Error {}
    @ResponseStatus(409, 'It is taken.') export class Taken extends Error {}
    const thrown = {
      shop: () => new ShopError(), soldOut: () => new SoldOut(), hidden: () => new Unexported(), range: () => new RangeError(),
      wrapped: () => new Error('outer', { cause: new SoldOut() }), taken: () => new (class extends Taken {})(), text: () => 'hunter2',
      upstream: () => Object.assign(new Error('hunter2'), { statusCode: 404 }), again: () => new SyntaxError(),
      told: () => new ResponseStatusError(429, 'Slow down.', { headers: { 'Retry-After': 5 }, properties: { limit: 3 } }),
    };
    @RestController export class Near {
      @GetMapping('/near/{kind}') fail(kind: string) { throw thrown[kind](); }
      @ExceptionHandler shop(error: ShopError) { return 'own'; }
    }
    @RestController export class Far {
      @GetMapping('/far/{kind}') async fail(kind: string, response: WebResponse) { response.setHeader('etag', '"x"'); throw thrown[kind](); }
    }
    @RestControllerAdvice @Order(2) export class Shared {
      @ExceptionHandler @ResponseStatus(400) shop(error: ShopError) { return 'shop'; }
      @ExceptionHandler @ResponseStatus(410) soldOut(error: SoldOut, request: WebRequest) { return error.constructor.name + ' at ' + request.path; }
      @ExceptionHandler([RangeError, Unexported]) several() { return ResponseEntity.status(422).body('several'); }
      @ExceptionHandler again(error: SyntaxError) { throw new Error('hunter2'); }
    }
    @RestControllerAdvice({ assignableTypes: Near }) @Order(1) export class Narrow {
      @ExceptionHandler range(error: RangeError) { return 'narrow'; }
    }`;

  test.each([false, true])('go to the nearest handler (compiled: %s)', async (compiled) => {
    const { fetch, errors } = await controllers(source, { compiled });
    expect(await answer(fetch('/near/soldOut'))).toBe('200 own');
    expect(await answer(fetch('/near/range'))).toBe('200 narrow');
    expect(await answer(fetch('/far/shop'))).toBe('400 shop');
    expect(await answer(fetch('/far/soldOut'))).toBe('410 SoldOut at /far/soldOut');
    expect(await answer(fetch('/far/wrapped'))).toBe('410 SoldOut at /far/wrapped');
    expect(await answer(fetch('/far/range'))).toBe('422 several');
    expect(await answer(fetch('/far/hidden'))).toBe('422 several');
    expect(await answer(fetch('/far/taken'))).toBe('409 It is taken.');
    const told = await fetch('/far/told');
    expect([told.headers.get('retry-after'), told.headers.get('etag')]).toEqual(['5', null]);
    expect(await told.json()).toMatchObject({
      status: 429,
      title: 'Too Many Requests',
      detail: 'Slow down.',
      limit: 3,
    });
    expect(errors).toEqual([]);
  });

  test('that nothing handles are reported, and reveal nothing', async () => {
    const { fetch, errors } = await controllers(source, {
      properties: { 'db.password': 'hunter2' },
      beans: '<bean class="java.lang.String" c:_0="${db.password}"/>',
    });
    for (const kind of ['text', 'upstream', 'again']) {
      const response = await fetch(`/far/${kind}?token=abc`);
      expect(await response.json()).toEqual({
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
        instance: `/far/${kind}`,
      });
    }
    expect(errors.map(({ code }) => code)).toEqual(Array(3).fill('request-failed'));
    expect(errors[0].message).toContain('GET /far/text failed');
    expect(errors.map(({ message }) => message).join()).not.toMatch(/hunter2|abc/);
  });
});

test('an object takes no body of mere text or bytes', async () => {
  const { fetch } = await controllers(`@RestController export class Pets {
    @PostMapping('/pet') add(pet: { name?: string }) { return pet; }
    @PostMapping('/any') any(body: unknown) { return [body]; }
  }`);
  for (const init of [post('{}', 'text/plain'), { method: 'POST', body: Buffer.from('{}') }])
    expect(await answer(fetch('/pet', init))).toBe(
      '415 The Content-Type must be one of: application/json, application/*+json.',
    );
  expect(await answer(fetch('/any', post('a', 'text/plain')))).toBe('200 ["a"]');
});

test('headers tell the truth about a location, a charset and the type that was asked for', async () => {
  const { fetch } = await controllers(`@RestController export class Pets {
    @GetMapping('/new') add(name: string) { return ResponseEntity.created('/pets/' + name); }
    @GetMapping('/old', { produces: 'text/plain;charset=ISO-8859-1' }) old() { return 'ä'; }
    @GetMapping('/pet', { produces: 'application/json' }) json() { return ['json']; }
    @GetMapping('/pet') other() { return 'other'; }
  }`);
  expect((await fetch('/new?name=猫%0A')).headers.get('location')).toBe('/pets/%E7%8C%AB%0A');
  expect((await fetch('/old')).headers.get('content-type')).toBe('text/plain; charset=utf-8');
  const pet = (accept) => answer(fetch('/pet', { headers: { accept } }));
  expect(await pet('Application/JSON')).toBe('200 ["json"]');
  expect(await pet('application/json-seq, */*')).toBe('200 other');
});

test('an error keeps its status when it is wrapped, and its headers', async () => {
  const { fetch, errors } = await controllers(
    `export class Account { constructor() { throw new ResponseStatusError(401, 'Sign in.'); } show() {} }
    @RestController export class Pets {
      @GetMapping('/busy') busy() { throw Object.assign(new Error('Wait.'), { statusCode: 429, expose: true, headers: { 'retry-after': '3' } }); }
    }`,
    {
      beans:
        '<bean id="account" class="./app.ts#Account" scope="request"/><mvc:route path="/account" ref="account" handler="show"/>',
    },
  );
  expect(await answer(fetch('/account'))).toBe('401 Sign in.');
  expect((await fetch('/busy')).headers.get('retry-after')).toBe('3');
  expect(errors).toEqual([]);
});

test('exception handlers give views, redirects and forwards, which pass the model on and the path back', async () => {
  const { fetch, errors } = await controllers(
    `export class Echo { resolveViewName(name: string) { return { render: (model) => name + ' ' + model.why }; } }
    export class Log { async doFilter(request, response, chain) { await chain.doFilter(); response.setHeader('x-path', request.path); } }
    @Controller export class Pages {
      @GetMapping('/fail') fail(to: string) { throw new RangeError(to); }
      @GetMapping('/sorry') @ResponseBody @RequestAttribute('why') sorry(why: string) { return why; }
      @ExceptionHandler range(error: RangeError, model: Model) { model.addAttribute('why', 'range'); return error.message; }
    }`,
    { beans: '<bean class="./app.ts#Echo"/><bean class="./app.ts#Log"/>' },
  );
  expect(await answer(fetch('/fail?to=oops'))).toBe('200 oops range');
  expect((await fetch('/fail?to=redirect:/home')).headers.get('location')).toBe('/home');
  const forwarded = await fetch('/fail?to=forward:/sorry');
  expect([await answer(forwarded), forwarded.headers.get('x-path'), errors]).toEqual([
    '200 range',
    '/fail',
    [],
  ]);
});

test('a date may be written as headers have it', async () => {
  const { fetch } = await controllers(`@RestController export class Pets {
    @GetMapping('/') @RequestHeader('X-Since', { parameter: 'since' }) list(since?: Date) { return [since]; }
  }`);
  const since = (date) => answer(fetch('/', { headers: { 'x-since': date } }));
  expect(await since('Sun, 06 Nov 1994 08:49:37 GMT')).toBe('200 ["1994-11-06T08:49:37.000Z"]');
  expect(await since('Thu, 31 Feb 1994 08:49:37 GMT')).toBe("400 The header 'X-Since' must be a date.");
});
