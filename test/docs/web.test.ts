import { mockMvc } from 'beanwire/testing';
import { open } from '../support/context.js';
import { installed, load, typeErrors } from './examples.js';
import { visit, withWeb } from './fragments.js';
import { describePage } from './support.js';

const FILES = {
  'others.ts': withWeb(`import type { FastifyInstance } from 'fastify';
    export class RequestIds {
      register(fastify: FastifyInstance) {
        fastify.addHook('onRequest', async (request, reply) => void reply.header('x-id', request.id));
      }
    }
    export class Guard {
      preHandle(request: WebRequest, response: WebResponse) { response.status = 401; return false; }
    }`),
  'views/about.eta': 'About us, in <%= locale %>',
};
const VIEWS = '<mvc:view-resolvers><mvc:eta/></mvc:view-resolvers>';
const ping = (path) => `<mvc:status-controller path="${path}" status-code="204"/>`;

describePage('docs/web.md', (page) => {
  const files = page.files('pets.ts', 'beans.xml', 'beans.yaml', 'owners.ts', 'timing.ts');
  const folder = installed({ ...FILES, ...files }, 'fastify', '@fastify');

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test.each(['beans.xml', 'beans.yaml'])('%s serves a plain method', async (document) => {
    const context = await open(`${folder}/${document}`, { properties: { 'server.port': '0' } });
    const get = (path) => fetch(context.getBean('webServer').url + path);
    expect(await (await get('/pets/7?brief=true')).text()).toBe('{"id":7}');
    expect((await get('/pets/x')).status).toBe(400);
  });

  test('ioc routes lists it', () => page.expectSession('ioc routes', folder));

  test('both plug-ins see a request', async () => {
    const bean = '<bean id="requestIds" class="./others.ts#RequestIds"/>';
    await mockMvc(await load(folder, page.block('<mvc:plugin') + bean + ping('/')))
      .get('/')
      .expectHeader('x-frame-options', 'SAMEORIGIN')
      .expectHeader('content-security-policy', undefined)
      .expectHeader('x-id', /^req-/);
  });

  test('decorators declare routes, with their conditions', async () => {
    const mvc = await visit(folder, '<bean class="./owners.ts"/>');
    await mvc.get('/owners/7').expectJson({ id: 7 });
    await mvc.get('/owners/x').expectStatus(404);
    await mvc.post('/owners').json({ name: 'Ada' }).expectStatus(201).expectJson({ name: 'Ada' });
    await mvc
      .post('/owners')
      .form({ name: 'Ada' })
      .expectStatus(415)
      .expectHeader('accept', 'application/json');
    await mvc.delete('/owners').expectStatus(405).expectHeader('allow', /POST/);
  });

  test('three routes need no handler', async () => {
    const mvc = await visit(folder, page.block('<mvc:view-controller') + VIEWS);
    await mvc.get('/about').expectText('About us');
    await mvc.get('/animals/7?brief=true').expectStatus(301).expectRedirect('/pets/7?brief=true');
    await mvc.get('/ping').expectStatus(204);
  });

  test('the filter times a request, or answers it', async () => {
    const mvc = await visit(folder, `<bean class="./timing.ts"/>${ping('/')}`);
    await mvc
      .get('/')
      .expectStatus(204)
      .expectHeader('server-timing', /^app;dur=\d/);
    await mvc.get('/').header('x-closed', 'yes').expectStatus(503);
  });

  test('one interceptor sees all routes, and the other its paths', async () => {
    const mvc = await visit(
      folder,
      `${page.block('<mvc:interceptors>')}${VIEWS}${ping('/admin/*')}
      <mvc:view-controller path="/about" view-name="about"/>
      <bean id="guard" class="./others.ts#Guard"/>
      <bean id="localeResolver" class="beanwire/web#CookieLocaleResolver"/>`,
    );
    await mvc.get('/about?locale=de').expectText('in de');
    await mvc.get('/admin/users').expectStatus(401);
    await mvc.get('/admin/login').expectStatus(204);
  });
});
