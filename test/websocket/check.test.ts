import { beans } from '../docs/support.js';
import { ioc } from '../support/project.js';
import { webProject } from '../web/support.js';
import { document } from './support.js';

async function problemsOf(xml, members = '') {
  const source = `import { DestinationVariable, Header, MessageMapping, SendTo, SubscribeMapping, Valid } from 'beanwire/websocket';
    export class A { plain() {} ${members} }`;
  const { stdout, stderr } = await ioc(webProject({ 'beans.xml': xml, 'a.ts': source }), ['check']);
  return (stdout + stderr).match(/\b(?:error|warning) [a-z-]+: .*/g) ?? [];
}

const A = '<bean id="a" class="./a.ts#A"/>';
const broker = (children = '') =>
  `<websocket:message-broker><websocket:stomp-endpoint path="/s"/><websocket:simple-broker prefix="/topic"/>${children}</websocket:message-broker>`;
const expectAll = (problems, expected) =>
  expect([problems.length, problems]).toEqual([
    expected.length,
    expect.arrayContaining(expected.map((each) => expect.stringMatching(each))),
  ]);

test('finds the mistakes of handlers', async () => {
  const xml = document(
    A,
    `<websocket:handlers allowed-origins="example.com">
      <websocket:mapping path="/a/{x}" handler="a"/><websocket:mapping path="/a/{y}, /b/{" handler="none"/>
      <websocket:handshake-interceptors><ref bean="a"/></websocket:handshake-interceptors>
      <websocket:transport message-size="huge"/>
    </websocket:handlers>`,
  );
  expectAll(await problemsOf(xml), [
    "invalid-value: 'example.com' is no origin",
    'type-mismatch: A is given as a WebSocket handler',
    'type-mismatch: A is given as a handshake interceptor',
    "unknown-bean: .*'none'",
    'error ambiguous-route: the WebSocket path /a/{y}',
    "invalid-route: the path '/b/{'",
    'huge',
  ]);
});

test('finds the mistakes of mappings', async () => {
  const xml = document(
    A,
    broker(`<websocket:message-mapping destination="/x" ref="a" handler="plane"/>
      <websocket:message-mapping destination="/twin/{b}" ref="a" handler="plain" send-to="/topic/{b}"/>
      <websocket:client-inbound-channel><websocket:interceptors><ref bean="a"/></websocket:interceptors></websocket:client-inbound-channel>`),
  );
  const members = `
    @MessageMapping('/twin/{a}') twin(a: string) {}
    @SubscribeMapping('/twin/{a}') noTwin(a: string) {}
    @MessageMapping('/{a}/tied') tied(a: string) {}
    @MessageMapping('/unused/{id}/x') unused() {}
    @MessageMapping('/two') two(a: string, b: string) {}
    @MessageMapping('/lack') @DestinationVariable('id') lack(id: number) {}
    @MessageMapping('/to') @SendTo(['/topic/{id}', '/topics/x']) to() {}
    @MessageMapping('/valid') @Valid valid(a: { b: 1 }) {}
    @MessageMapping('/head') @Header('n', { defaultValue: 'x' }) head(n: number) {}
    @MessageMapping('/static') static still() {}
    @SendTo('/topic/x') idle() {}`;
  expectAll(await problemsOf(xml, members), [
    "unknown-method: a mapping has the handler 'plane'",
    'error ambiguous-route: the destination /twin/{a}',
    'warning ambiguous-route: the destination /{a}/tied',
    "unused-path-variable: the destination '/unused/{id}/x'",
    "'b' of a.two\\(\\) has no source",
    "takes the variable 'id', which the destination lacks",
    "'/topic/{id}' has the variable 'id'",
    "'/topics/x', which is not the broker's",
    '@Valid has nothing to validate with',
    "has the default 'x'",
    "cannot stand on 'still'",
    'ignored-decorator: @SendTo has no effect',
    'preSend',
  ]);
});

test('refuses SockJS, a second broker and a bad heartbeat', async () => {
  const xml = document(`<websocket:message-broker>
    <websocket:stomp-endpoint path="/s"><websocket:sockjs/></websocket:stomp-endpoint>
    <websocket:simple-broker heartbeat="10s"/><websocket:stomp-broker-relay/>
  </websocket:message-broker>`);
  expectAll(await problemsOf(xml), [
    "'sockjs' is not supported",
    'both a simple broker and a relay',
    'no heartbeat',
  ]);
});

test('asks for a server, and for a broker', async () => {
  expectAll(await problemsOf(beans(broker())), ['share the port of the web server']);
  expectAll(await problemsOf(document(A), "@MessageMapping('/a') a() {}"), ['no document switches it on']);
});

test('ioc routes lists the paths of WebSockets', async () => {
  const xml = document(
    A,
    '<websocket:handlers><websocket:mapping path="/a/{x}, ${socket.more:/b}" handler="a"/></websocket:handlers>',
    broker(),
  );
  const folder = webProject({ 'beans.xml': xml, 'a.ts': 'export class A { handleMessage() {} }' });
  const { stdout } = await ioc(folder, ['routes']);
  expect(stdout).toMatch(/\nWS +\/a\/\{x\} +a +beans.xml:\d+\nWS +\/b +a +\S+\nWS +\/s +STOMP /);
});
