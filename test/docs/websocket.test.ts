import { STOMP, describeWithRabbit, rabbitName } from '../support/rabbit.js';
import { serve } from '../web/support.js';
import { document, open, stomp } from '../websocket/support.js';
import { describePage } from './support.js';

describePage('docs/websocket.md', (page) => {
  const broker = page.block('<websocket:message-broker');
  const [mapping, relay] = [
    page.block('<websocket:message-mapping'),
    page.block('<websocket:stomp-broker-relay'),
  ];
  const sources = {
    ...page.files('sign-in.ts', 'chat.ts'),
    'more.ts': `import type { HttpSession } from 'beanwire/web';
      export class More {
        signIn(session: HttpSession) { session.setAttribute('user', 'ann'); }
        add(a: number, b: number) { return a + b; }
      }`,
  };

  async function chat(xml, room) {
    const more =
      '<bean id="sums" class="./more.ts#More"/><mvc:route path="/in" ref="sums" handler="signIn"/>';
    const app = await serve({ 'beans.xml': document(xml, more), ...sources });
    await expect(open(`${app.url}/stomp`)).rejects.toThrow('403');
    const [cookie] = (await app.fetch('/in')).headers.get('set-cookie').split(';');
    const ann = await stomp(`${app.url}/stomp`, {}, { headers: { cookie } });
    const [lines, whispers] = [
      await ann.subscribe(`/topic/rooms.${room}`),
      await ann.subscribe('/user/queue/whispers'),
    ];
    await ann.send(`/app/rooms/${room}`, { text: 'hi' });
    await ann.send('/app/whisper/ann', 'psst');
    expect([await lines.body(), await whispers.body()]).toEqual(['{"from":"ann","text":"hi"}', 'psst']);
    expect(await (await ann.subscribe('/app/rooms')).body()).toBe('["lobby"]');
    return ann;
  }

  test('a handler', async () => {
    const { 'beans.yaml': yaml, ...others } = page.files('beans.yaml', 'echo.ts');
    const { url } = await serve({ 'beans.yaml': yaml.replace("8080}'", "0}', quiet: true"), ...others });
    const client = await open(`${url}/echo/lobby`);
    client.send('hi');
    expect(await client.next()).toBe('lobby: hi');
  });

  test('a chat, and a mapping in the document', async () => {
    const ann = await chat(broker.replace('</websocket:message-broker>', `${mapping}$&`), 'lobby');
    const sums = await ann.subscribe('/user/queue/sums');
    await ann.send('/app/add/2');
    expect(await sums.body()).toBe('3');
    await expect(ann.subscribe('/topic/**')).rejects.toThrow('Access is denied.');
  });

  describeWithRabbit('on RabbitMQ', () => {
    test('the same chat', async () => {
      const values = { host: STOMP.host, port: STOMP.port, user: STOMP.login, password: STOMP.passcode };
      const filled = relay
        .replace(/\$\{mq\.(\w+).*?\}/g, (_, key) => values[key])
        .replace('/>', ` user-channel="${rabbitName()}"/>`);
      const ann = await chat(
        broker.replace(/<websocket:simple-broker.*/, filled),
        rabbitName().replaceAll('-', '_'),
      );
      await expect(ann.subscribe('/topic/#')).rejects.toThrow('Access is denied.');
    });
  });
});
