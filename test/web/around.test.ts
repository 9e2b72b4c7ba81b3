import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { createServer } from 'node:net';
import { events, failure } from '../support/context.js';
import { signal } from '../support/databases.js';
import { IOC, start } from '../support/project.js';
import { mvc, serve, webProject } from './support.js';

const SERVER = '<mvc:server port="0" quiet="true"/>';

/** The beans of a test wait at `gate(name).opened`, and tell that they have come by `gate(name).reached`. */
const gates = new Map();
globalThis.gate = (name) => {
  if (!gates.has(name)) gates.set(name, { reached: signal(), opened: signal() });
  return gates.get(name);
};
globalThis.pause = (name) => (gate(name).reached.send(), gate(name).opened);
beforeEach(() => gates.clear());

describe('filters', () => {
  const app = (filters) =>
    serve({
      'app.js': `
        export class Pages { show() { log('handler'); return 'page'; } fail() { throw new Error('broken'); } }
        export class Named {
          constructor(name, order) { this.name = name; this.getOrder = () => Number(order); }
          async doFilter(request, response, chain) { log(this.name); await chain.doFilter(); log('/' + this.name); response.addHeader('x-seen', this.name); }
        }
        export class Refusing { doFilter(request, response) { response.send(401, 'no'); } }
        export class Twice { async doFilter(request, response, chain) { await chain.doFilter(); await chain.doFilter(); } }
        export class Careless { async doFilter(request, response, chain) { chain.doFilter(); } }
        export class Catching { async doFilter(request, response, chain) { try { await chain.doFilter(); } catch { response.send(503, 'later'); } } }`,
      'beans.xml': mvc(`${SERVER}<bean id="pages" class="./app.js#Pages"/>${filters}
        <mvc:route path="/fail" ref="pages" handler="fail"/><mvc:route path="/**" ref="pages" handler="show"/>`),
    });

  test('stand around the handler in their order, on their paths', async () => {
    const { fetch } = await app(`
      <bean class="./app.js#Named" c:_0="inner" c:_1="2"/><bean class="./app.js#Named" c:_0="outer" c:_1="1"/>
      <bean id="guard" class="./app.js#Refusing" scope="prototype"/><mvc:filter ref="guard" path="/admin/**" exclude="/admin/login"/>`);
    expect((await fetch('/admin/login')).headers.get('x-seen')).toBe('inner, outer');
    expect(events).toEqual(['outer', 'inner', 'handler', '/inner', '/outer']);
    for (const path of ['/admin', '/admin/users', '/%61dmin/users', '/admin;x=1/users'])
      expect((await fetch(path)).status).toBe(401);
  });

  test('may continue the chain only once', async () => {
    const { fetch, errors } = await app('<bean id="twice" class="./app.js#Twice"/>');
    expect((await fetch('/')).status).toBe(500);
    expect(events).toEqual(['handler']);
    expect(errors[0].message).toContain("The filter 'twice' continued the chain twice");
  });

  test('see errors that nothing handles, and lose none by not awaiting', async () => {
    const catching = await app('<bean class="./app.js#Catching"/>');
    expect([(await catching.fetch('/fail')).status, catching.errors]).toEqual([503, []]);
    const careless = await app('<bean class="./app.js#Careless"/>');
    expect(await (await careless.fetch('/')).text()).toBe('page');
    expect([(await careless.fetch('/fail')).status, careless.errors.length]).toEqual([500, 1]);
  });
});

test('interceptors run in document order, and back', async () => {
  const { fetch } = await serve({
    'app.js': `
      export class Pages { show(fail) { if (fail) throw new Error('broken'); return 'page'; } }
      export class Spy {
        constructor(name) { this.name = name; }
        async preHandle(request, response, { beanName, methodName }) { log('pre', this.name, beanName, methodName); if (request.getParameter('stop') !== this.name) return; response.status = 403; return false; }
        postHandle() { log('post', this.name); }
        afterCompletion(request, response, handler, error) { log('after', this.name, error?.message ?? response.status); }
      }`,
    'beans.xml':
      mvc(`${SERVER}<bean id="pages" class="./app.js#Pages"/><mvc:route path="/**" ref="pages" handler="show"/>
      <mvc:interceptors>
        <mvc:interceptor><mvc:mapping path="/a/**"/><mvc:exclude-mapping path="/a/free"/><bean class="./app.js#Spy" c:_0="a"/></mvc:interceptor>
        <bean class="./app.js#Spy" c:_0="b"/>
      </mvc:interceptors>`),
  });
  const seen = async (path) => (await fetch(path), events.splice(0).join(', '));
  expect(await seen('/a/1')).toBe(
    'pre a pages show, pre b pages show, post b, post a, after b 200, after a 200',
  );
  expect(await seen('/a/free')).toBe('pre b pages show, post b, after b 200');
  expect(await seen('/a/1?stop=b')).toBe('pre a pages show, pre b pages show, after a 403');
  expect(await seen('/a/1?fail=1')).toBe(
    'pre a pages show, pre b pages show, after b broken, after a broken',
  );
});

test('Fastify plug-ins are given as modules and as beans', async () => {
  const { fetch, errors } = await serve({
    'app.js': `
      export class Pages { show(request) { return request.remoteAddress; } }
      export class Extras {
        register(fastify, { name }) {
          fastify.addHook('onSend', async (request, reply) => void reply.header('x-by', name));
          fastify.post('/native', (request) => request.body);
          fastify.get('/broken', () => { throw new Error('hunter2'); });
        }
      }`,
    'beans.xml': mvc(`<mvc:server port="0" quiet="true" trust-proxy="127.0.0.1"/>
      <mvc:plugin module="@fastify/helmet"><property name="contentSecurityPolicy" value="false" type="boolean"/></mvc:plugin>
      <bean id="extras" class="./app.js#Extras"/><mvc:plugin ref="extras"><property name="name" value="us"/></mvc:plugin>
      <bean id="pages" class="./app.js#Pages"/><mvc:route path="/" ref="pages" handler="show"/>`),
  });
  const response = await fetch('/', { headers: { 'x-forwarded-for': '192.0.2.7' } });
  expect(
    ['x-frame-options', 'content-security-policy', 'x-by'].map((name) => response.headers.get(name)),
  ).toEqual(['SAMEORIGIN', null, 'us']);
  expect(await response.text()).toBe('192.0.2.7');
  const native = await fetch('/native', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{"a":1}',
  });
  expect(await native.json()).toEqual({ a: 1 });
  expect(await (await fetch('/broken')).text()).not.toContain('hunter2');
  expect(errors).toHaveLength(1);
});

describe('scopes', () => {
  const files = {
    'app.ts': `
      import type { WebRequest } from 'beanwire/web';
      let count = 0;
      export class Visit {
        readonly id: string;
        constructor(request: WebRequest) { this.id = request.getParameter('id')!; }
        [Symbol.dispose]() { log('end', this.id); gate('end ' + this.id).reached.send(); }
      }
      export class Counter { n = ++count; [Symbol.dispose]() { log('counter gone'); } }
      export class Opening { constructor(private visit: Visit) {} doFilter(request, response, chain) { gate('in ' + this.visit.id).reached.send(); return chain.doFilter(); } }
      export class Pages {
        constructor(private visit: Visit, private counter: Counter) {}
        async echo(body: { id: string }) { await new Promise((resolve) => setImmediate(resolve)); return [body.id, this.visit.id, this.counter.n]; }
        async slow(signal: AbortSignal) {
          signal.addEventListener('abort', () => gate('aborted').reached.send());
          await pause('slow');
          log('still', this.visit.id);
        }
      }
      export class Fresh { n = ++count; async afterPropertiesSet() {} show() { return this.n; } }`,
    'beans.xml': mvc(`${SERVER}
      <bean id="visit" class="./app.ts#Visit" scope="request" autowire="constructor"><aop:scoped-proxy/></bean>
      <bean id="counter" class="./app.ts#Counter" scope="application"/>
      <bean class="./app.ts#Opening" autowire="constructor"/>
      <bean id="pages" class="./app.ts#Pages" autowire="constructor"/><bean id="fresh" class="./app.ts#Fresh" scope="request"/>
      <mvc:route path="/echo" ref="pages" handler="echo"/><mvc:route path="/slow" ref="pages" handler="slow"/><mvc:route path="/fresh" ref="fresh" handler="show"/>`),
  };
  const begin = (url) =>
    httpRequest(url, { method: 'POST', agent: false, headers: { 'content-type': 'application/json' } }).on(
      'error',
      () => {},
    );

  test.each([false, true])(
    'concurrent requests with slow, chunked bodies each see their own beans (compiled: %s)',
    async (compiled) => {
      const { url, context } = await serve(files, { compiled });
      const ids = Array.from({ length: 20 }, (_, index) => String(index));
      const requests = ids.map((id) => begin(`${url}/echo?id=${id}`));
      for (const each of requests) each.write('{"id":');
      await Promise.all(ids.map((id) => gate(`in ${id}`).reached));
      const answers = ids.toReversed().map(async (id) => {
        const [response] = await once(requests[id].end(`"${id}"}`), 'response');
        return JSON.parse(Buffer.concat(await response.toArray()));
      });
      expect(await Promise.all(answers)).toEqual(ids.toReversed().map((id) => [id, id, 1]));
      await context.close();
      expect(events.slice(0, -1).sort()).toEqual(ids.map((id) => `end ${id}`).sort());
      expect(events.at(-1)).toBe('counter gone');
    },
  );

  test('the beans of a request are destroyed when its client hangs up, once its handler is done', async () => {
    const { url, errors } = await serve(files);
    const waiting = begin(`${url}/slow?id=a`).end();
    await gate('slow').reached;
    waiting.destroy();
    await gate('aborted').reached;
    gate('slow').opened.send();
    await gate('end a').reached;
    expect(events).toEqual(['still a', 'end a']);

    const sending = begin(`${url}/echo?id=b`);
    sending.write('{');
    await gate('in b').reached;
    sending.destroy();
    await gate('end b').reached;
    expect(errors).toEqual([]);
  });

  test('a controller may live for one request, and no bean of that scope outside one', async () => {
    const { fetch, context } = await serve(files);
    expect(await (await fetch('/fresh?id=1')).json()).not.toBe(await (await fetch('/fresh?id=2')).json());
    expect(await failure(() => context.getBean('visit').id)).toMatchObject({ code: 'inactive-scope' });
  });
});

describe('the server', () => {
  const files = (server = SERVER) => ({
    'app.js': `
      export class Pool { running = false; start() { log('pool started'); this.running = true; } stop() { log('pool stopped'); this.running = false; }
        isRunning() { return this.running; } isAutoStartup() { return true; } getPhase() { return 2 ** 31; } [Symbol.dispose]() { log('pool closed'); } }
      export class Pages { async slow() { await pause('slow'); log('served'); return 'done'; } quick() { return 'quick'; } }`,
    'beans.xml': mvc(`${server}<bean class="./app.js#Pool"/><bean id="pages" class="./app.js#Pages"/>
      <mvc:route path="/slow" ref="pages" handler="slow"/><mvc:route path="/" ref="pages" handler="quick"/>`),
  });

  test('listens on loopback, and finishes running requests before anything else stops', async () => {
    const { url, fetch, context } = await serve(files());
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    const running = fetch('/slow');
    await gate('slow').reached;
    const closing = context.close();
    while (
      await fetch('/').then(
        ({ ok }) => ok,
        () => false,
      )
    );
    gate('slow').opened.send();
    expect(await (await running).text()).toBe('done');
    await closing;
    expect(events).toEqual(['pool started', 'served', 'pool stopped', 'pool closed']);
  });

  test('cuts off a request that outlasts the shutdown-timeout', async () => {
    const { fetch, context } = await serve(
      files('<mvc:server port="0" quiet="true" shutdown-timeout="50ms"/>'),
    );
    const running = failure(fetch('/slow'));
    await gate('slow').reached;
    await context.close();
    expect((await running).message).toBe('fetch failed');
  });

  test('stops and starts with its context', async () => {
    const { fetch, context } = await serve(files());
    await context.stop();
    await expect(fetch('/')).rejects.toThrow('fetch failed');
    await context.start();
    expect(await (await fetch('/')).text()).toBe('quick');
  });

  test('says what to do when its port is taken', async () => {
    const other = createServer().listen(0, '127.0.0.1');
    await once(other, 'listening');
    const error = await failure(serve(files(`<mvc:server port="${other.address().port}"/>`))).finally(() =>
      other.close(),
    );
    expect(error.message).toMatch(/EADDRINUSE.*another port/);
    expect(events.at(-1)).toBe('pool closed');
  });

  test('fails to start if what an untyped factory makes lacks a handler', async () => {
    const error = await failure(
      serve({
        'app.js': 'export const make = () => JSON.parse("{}");',
        'beans.xml': mvc(
          `${SERVER}<bean id="made" class="./app.js" factory-method="make"/><mvc:route path="/" ref="made" handler="show"/>`,
        ),
      }),
    );
    expect(error.message).toContain("the handler 'show', which bean 'made' lacks");
  });

  test('under ioc run prints its address, outlives a failed request, and exits with 0', async () => {
    const folder = webProject({
      'app.js': 'export class Pages { fail() { throw new Error("broken"); } }',
      'beans.xml': mvc(
        '<mvc:server port="0"/><bean id="pages" class="./app.js#Pages"/><mvc:route path="/" ref="pages" handler="fail"/>',
      ),
    });
    const running = start(folder, [IOC, 'run']);
    await running.printed('Listening on ');
    expect((await fetch(/http\S+/.exec(running.output.stderr)[0])).status).toBe(500);
    running.child.kill('SIGTERM');
    expect(await running.ended).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('request-failed: GET / failed: broken'),
    });
  });
});

test('a plug-in may have a not-found handler, and shed load', async () => {
  const { fetch } = await serve({
    'app.js': `
      export class Pages { show() { return 'page'; } }
      export class Extras {
        register(fastify) {
          fastify.setNotFoundHandler((request, reply) => reply.code(404).send('theirs'));
          fastify.get('/gone', (request, reply) => reply.callNotFound());
          fastify.get('/busy', () => { throw Object.assign(new Error('hunter2'), { code: 'FST_UNDER_PRESSURE', statusCode: 503 }); });
        }
      }`,
    'beans.xml':
      mvc(`<mvc:server port="0" host="" quiet="true"/><bean id="extras" class="./app.js#Extras"/><mvc:plugin ref="extras"/>
      <mvc:plugin module="@fastify/cors"/><bean id="pages" class="./app.js#Pages"/><mvc:route path="/" ref="pages" handler="show"/>`),
  });
  const page = await fetch('/');
  expect([await page.text(), page.headers.get('access-control-allow-origin')]).toEqual(['page', '*']);
  expect(await (await fetch('/gone')).text()).toBe('theirs');
  expect(await (await fetch('/busy')).json()).toEqual({
    type: 'about:blank',
    title: 'Service Unavailable',
    status: 503,
    instance: '/busy',
  });
});

test('a controller may be advised, and use the request beans of a parent context', async () => {
  const parent = await serve({
    'app.js': `let count = 0;
      export class Plain { n = ++count; }`,
    'beans.xml': mvc(
      `<mvc:annotation-driven/><bean id="visit" class="./app.js#Plain" scope="request"><aop:scoped-proxy/></bean>`,
    ),
  });
  const { fetch, errors } = await serve(
    {
      'app.js': `
        export class Pages { #visit; constructor(visit) { this.#visit = visit; } async show() { return this.#visit.n; } }
        export class Listing { async around(point) { return [await point.proceed()]; } }`,
      'beans.xml':
        mvc(`${SERVER}<bean id="pages" class="./app.js#Pages" c:_0-ref="visit"/><bean id="listing" class="./app.js#Listing"/>
        <aop:config><aop:aspect ref="listing"><aop:around method="around" pointcut="bean(pages)"/></aop:aspect></aop:config>
        <mvc:route path="/" ref="pages" handler="show"/>`),
    },
    { parent: parent.context },
  );
  expect([await (await fetch('/')).json(), await (await fetch('/')).json(), errors]).toEqual([[1], [2], []]);
});
