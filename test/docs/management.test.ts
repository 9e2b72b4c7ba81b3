import { TOKEN, manage } from '../management/support.js';
import { describePage } from './support.js';

const properties = { 'management.port': '0', 'management.token': TOKEN };

describePage('docs/management.md', (page) => {
  const outbox = page.files('beans.xml', 'outbox.ts');
  const session = page.block('curl', 'console');
  const throttle = page.files('beans.yaml', 'throttle.ts');

  test('the outbox answers as shown', async () => {
    const { ask, get } = await manage(outbox, { properties });
    for (const step of session.split(/^\$ /m).slice(1)) {
      const [command, shown] = step.split('\n');
      const body = /-d '(.*)'/.exec(command)?.[1];
      const method = /-X (\w+)/.exec(command)?.[1] ?? (body ? 'POST' : 'GET');
      const token = command.includes('Bearer') ? TOKEN : undefined;
      expect((await ask(method, /:8081(\S+)/.exec(command)[1], { body, token })).body).toEqual(
        JSON.parse(shown),
      );
    }
    expect((await get('/metrics')).text).toContain('\ndropped_total 2\n');
  });

  test('the throttle can be paused', async () => {
    const { post, get } = await manage(throttle, { properties });
    await post('/exports/throttle/pause', ['2030-01-02T03:04:05Z']);
    expect((await get('/exports/throttle')).body.attributes).toEqual({
      perSecond: 10,
      pausedUntil: '2030-01-02T03:04:05.000Z',
    });
  });
});
