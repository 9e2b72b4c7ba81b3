import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { mockMvc, testContext } from 'beanwire/testing';
import { ResponseStatusError } from 'beanwire/web';
import { ROOT } from '../support/project.js';
import { mvc as document, webProject } from '../web/support.js';
import { documentOf } from './support.js';

const PETS = `import { once } from 'node:events';
  import { Controller, GetMapping, PostMapping, RequestMapping, RestController, ResponseStatusError, ServerSentEvent,
    type Model, type MultipartFile, type RedirectAttributes, type WebRequest, type WebResponse } from 'beanwire/web';
  export const closed: string[] = [];
  export class Visit {
    touch(): void {}
    async close(): Promise<void> { await new Promise((resolve) => setTimeout(resolve, 20)); closed.push('visit'); }
  }
  @Controller
  export class Pages {
    name = 'Rex';
    @GetMapping('/pets/{id}') show(id: number, model: Model): string {
      if (id === 0) throw new ResponseStatusError(404, 'No such pet.');
      model.addAttribute('pet', { id, name: this.name, born: new Date(0), tags: new Set(['a']) });
      return 'pet';
    }
    @PostMapping('/pets/{id}') rename(id: number, name: string, redirect: RedirectAttributes): string {
      this.name = name;
      redirect.addFlashAttribute('message', 'Saved');
      return 'redirect:/pets/{id}';
    }
  }
  @RestController
  export class Api {
    readonly closed = closed;
    constructor(readonly visit: Visit) {}
    @RequestMapping('/echo/{word}') async echo(word: string, request: WebRequest) {
      const { method, cookies, headers } = request;
      const body = headers['content-type'] === 'application/json' ? String(await request.readBody()) : undefined;
      return { method, word, cookies, body, parameters: [...request.parameters], user: headers['x-user'] };
    }
    @RequestMapping('/go') go(status: number, to: string, response: WebResponse): void { response.redirect(to, status); }
    @GetMapping('/loop') loop(response: WebResponse): void { response.redirect('/loop'); }
    @GetMapping('/bake') bake(path: string, age: number, response: WebResponse): void {
      response.setCookie('taste', 'a b', { path, maxAge: age });
    }
    @PostMapping('/photo') async photo(photo: MultipartFile, caption: string) {
      return [photo.originalFilename, photo.contentType, await photo.getContentAsString(), caption];
    }
    @GetMapping('/fail') fail(): void { throw new RangeError('out of kibble'); }
    @GetMapping('/broken') async *broken() { yield 1; throw new Error('out of kibble'); }
    @GetMapping('/events') async *events(signal: AbortSignal) {
      this.visit.touch();
      yield 'a\\nb';
      yield new ServerSentEvent({ event: 'c', id: 1, data: 2 });
      yield 3;
      if (!signal.aborted) await once(signal, 'abort');
    }
  }
  export class Other {}`;

function application(port = 1) {
  const beans = `<mvc:server id="site" port="${port}" quiet="true"/><mvc:annotation-driven/><mvc:csrf exclude="/echo/*, /go"/>
    <bean class="beanwire/web#EtaViewResolver"><constructor-arg><object><property name="location" value="\${views}"/></object></constructor-arg></bean>
    <bean id="visit" class="./pets.ts#Visit" scope="request" destroy-method="close"><aop:scoped-proxy/></bean>
    <bean id="pages" class="./pets.ts#Pages"/><bean id="api" class="./pets.ts#Api" autowire="constructor"/>
    <bean id="other" class="./pets.ts#Other"/>`;
  const folder = webProject({
    'beans.xml': document(beans),
    'pets.ts': PETS,
    'views/pet.eta': '<h1><%= it.pet.name %></h1>',
  });
  const properties = { views: join(folder, 'views') };
  return (options = {}) => testContext(join(folder, 'beans.xml'), { properties, onError() {}, ...options });
}

const open = application();
const failureOf = (request) =>
  request.then(
    () => ({ message: 'It passed.' }),
    (error) => error,
  );

test('a request takes variables, parameters, headers, cookies and bodies', async () => {
  const mvc = mockMvc(await open(), { headers: { 'X-User': 'ann' } });
  const { json } = await mvc
    .put('/echo/{word}?a={a}', 'é?', 'x&y')
    .param('b', 1, '+')
    .cookie('c', 'd;')
    .json({ e: 1 });
  expect(json).toEqual({
    method: 'PUT',
    word: 'é?',
    parameters: [
      ['a', 'x&y'],
      ['b', '1'],
      ['b', '+'],
    ],
    cookies: { c: 'd;' },
    body: '{"e":1}',
    user: 'ann',
  });
  await mvc
    .post('/echo/{word}', { word: 'w' })
    .header('x-user', 'bob')
    .form({ a: [1, 2], b: undefined })
    .expectJson({
      word: 'w',
      user: 'bob',
      parameters: [
        ['a', '1'],
        ['a', '2'],
      ],
    });
  const photo = new File(['png'], 'léo.png', { type: 'image/png' });
  await mvc
    .post('/photo')
    .multipart({ photo, caption: 'hi' })
    .csrf()
    .expectJson(['léo.png', 'image/png', 'png', 'hi']);
});

test('concurrent results each have their own view, model, handler and error', async () => {
  const mvc = mockMvc(await open());
  const [one, two, missing, failed] = await Promise.all(
    ['/pets/1', '/pets/2', '/pets/0', '/fail'].map((path) => mvc.get(path)),
  );
  expect(one).toMatchObject({
    status: 200,
    text: '<h1>Rex</h1>',
    viewName: 'pet',
    handler: 'pages.show',
    error: undefined,
  });
  expect([one.model.pet.id, two.model.pet.id]).toEqual([1, 2]);
  expect(missing.error).toBeInstanceOf(ResponseStatusError);
  expect(failed).toMatchObject({ status: 500, handler: 'api.fail', error: { message: 'out of kibble' } });
});

test('a form needs its token, and flash attributes reach this visitor only', async () => {
  const context = await open();
  const mvc = mockMvc(context);
  await mvc.post('/pets/7').form({ name: 'Leo' }).expectStatus(403);
  await mvc.post('/pets/7').form({ name: 'Leo' }).csrf().expectRedirect('/pets/7');
  expect((await mockMvc(context).get('/pets/7')).model.message).toBeUndefined();
  await mvc.get('/pets/7').expectModel({ message: 'Saved' });
  const result = await mvc.post('/pets/8').form({ name: 'Tom' }).csrf().followRedirects();
  expect(result).toMatchObject({
    method: 'GET',
    url: '/pets/8',
    text: '<h1>Tom</h1>',
    model: { message: 'Saved' },
  });
});

test('redirects keep or drop the body by their status, and neither leave nor loop', async () => {
  const mvc = mockMvc(await open());
  const go = (status, to) =>
    mvc.post('/go').param('status', status).param('to', to).json(1).followRedirects();
  await go(307, '/echo/a').expectJson({ method: 'POST', body: '1' });
  await go(303, 'http://localhost/echo/a').expectJson({ method: 'GET', body: undefined });
  await go(302, 'https://example.invalid/').expectRedirect('https://example.invalid/');
  expect((await failureOf(mvc.get('/loop').followRedirects())).message).toContain('more than 20 times');
});

test('cookies keep to their path, and can be removed', async () => {
  const mvc = mockMvc(await open());
  const taste = async (word) => (await mvc.get('/echo/{word}', word)).json.cookies.taste;
  await mvc.get('/bake?path=/echo/a&age=60').expectHeader('Set-Cookie', /^taste=/);
  expect([await taste('a'), await taste('ab')]).toEqual(['a b', undefined]);
  await mvc.get('/bake?path=/echo/a&age=0');
  expect(await taste('a')).toBeUndefined();
});

test('an endless stream gives its first events, and its request has ended by then', async () => {
  const context = await open();
  const { events } = await mockMvc(context).get('/events').takeEvents(2);
  expect(events).toEqual([
    { event: 'message', data: 'a\nb' },
    { event: 'c', id: '1', data: '2' },
  ]);
  expect(context.getBean('api').closed).toEqual(['visit']);
  expect((await failureOf(mockMvc(context).get('/broken'))).message).toContain('GET /broken broke off');
});

test('expectations pass, or say what differs and where', async () => {
  const mvc = mockMvc(await open());
  const pet = () => mvc.get('/pets/1');
  await pet()
    .expectStatus(200)
    .expectView('pet')
    .expectText('Rex')
    .expectText(/^<h1>/)
    .expectHandler('pages.show')
    .expectHeader('content-type', /html/)
    .expectHeader('etag', undefined)
    .expectModel({ pet: { id: expect.any(Number), name: /^R/, born: new Date(0), tags: new Set(['a']) } });
  await mvc
    .get('/pets/0')
    .expectError(ResponseStatusError)
    .expectError(/No such/);

  const failures = [
    [pet().expectView('vet'), "Expected the view to be 'vet', but it is 'pet'."],
    [pet().expectText('Leo'), "Expected the body to contain 'Leo'."],
    [pet().expectHeader('ETag', /a/), 'Expected the header ETag to match /a/, but it is undefined.'],
    [pet().expectModel({ pet: { name: 'Leo' } }), "Expected model.pet.name to be 'Leo', but it is 'Rex'."],
    [pet().expectModel({ pet: { born: new Date(1) } }), 'Expected model.pet.born to be'],
    [pet().expectModel({ pet: { tags: new Set(['b']) } }), 'Expected model.pet.tags[0] to be'],
    [mvc.get('/echo/a?b=c').expectJson({ parameters: [] }), 'Expected json.parameters to be [], but'],
    [pet().expectJson({}), 'The body is not JSON.'],
    [pet().expectRedirect('/'), 'Expected the redirected URL to be'],
    [pet().expectError(RangeError), 'Expected an error of the class RangeError.'],
    [pet().expect(async ({ status }) => expect(status).toBe(201)), '201'],
  ];
  for (const [request, message] of failures) expect((await failureOf(request)).message).toContain(message);

  const { message, stack, cause } = await failureOf(mvc.get('/fail').expectStatus(200));
  expect(message).toMatch(
    /^Expected the status to be 200, but it is 500.[^]*GET \/fail[^]*api.fail[^]*RangeError: out of kibble/,
  );
  expect(stack).toContain('mock-mvc.test.ts');
  expect(cause.message).toBe('out of kibble');
});

test('it works with only, and says so if there is no web module', async () => {
  await mockMvc(await open({ only: ['other'] }))
    .get('/pets/1')
    .expectText('Rex');
  const plain = documentOf('');
  expect((await failureOf(mockMvc(await testContext(plain)).get('/'))).message).toContain(
    'has no web module',
  );
  await expect(testContext(plain, { listen: true })).rejects.toThrow('<mvc:server');
});

test("a test context never takes the document's port, and listens on a free one if asked", async () => {
  const taken = createServer().listen(0, '127.0.0.1').unref();
  await once(taken, 'listening');
  const openTaken = application(taken.address().port);
  expect((await openTaken()).getBean('site').isRunning()).toBe(false);
  const { url } = (await openTaken({ listen: true, only: ['other'] })).getBean('site');
  expect(await (await fetch(new URL('/pets/1', url))).text()).toBe('<h1>Rex</h1>');
  taken.close();
});

test.each([
  ['testing.js', /^import .*?["']([^"']+)["'];$/gm, /class WebRequest|WebRequest = class|["']fastify["']/],
  ['testing.d.ts', /from ["']([^"']+)["'];$/gm, /["']fastify["']/],
])('%s needs neither Fastify nor the web module', (entry, imports, forbidden) => {
  const files = new Set([join(ROOT, 'dist', entry)]);
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    expect([file, forbidden.test(text)]).toEqual([file, false]);
    for (const [, path] of text.matchAll(imports))
      if (path.startsWith('.'))
        files.add(join(dirname(file), entry.endsWith('.ts') ? path.replace(/js$/, 'd.ts') : path));
  }
  expect(files.size).toBeGreaterThan(2);
});
