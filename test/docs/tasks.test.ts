import { CronExpression } from 'beanwire/task';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { IOC, ROOT, ioc, start } from '../support/project.js';
import { REDIS_URL, describeWithRedis, redisPrefix } from '../support/redis.js';
import { application } from '../tx/support.js';
import { beans, describePage } from './support.js';

async function expectPrinted(files, text, ...flags) {
  const folder = application(files);
  const { child, printed, ended } = start(folder, [IOC, 'run', ...flags]);
  await printed(text);
  child.kill('SIGTERM');
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
}

describePage('docs/tasks.md', (page) => {
  const reminders = page.files('reminders.ts');

  test('a schedule in a document', async () => {
    const files = { ...page.files('beans.xml'), ...reminders };
    expect(await ioc(application(files), ['check'])).toMatchObject({
      stdout: expect.stringContaining('no problems'),
    });
    await expectPrinted(files, 'Reminded Ada\nReminded Grace\n', '-D', 'reminders.cron=* * * * * *');
  });

  test('the cron expressions', async () => {
    const written = readFileSync(join(ROOT, 'docs/tasks.md'), 'utf8').match(
      /(?<=`)(?:0 [^`]+|@[a-z]+)(?=`)/g,
    );
    expect(written).toHaveLength(16);
    for (const text of written) expect((await CronExpression.parse(text)).next(new Date())).toBeDefined();
  });

  test('decorators', () =>
    expectPrinted(page.files('beans.yaml', 'newsletter.ts'), 'Sent to Ada\nSent to Grace\n'));

  test('an executor and a scheduler for a bean', async () => {
    const document = beans(
      '<task:executor id="pool"/><task:scheduler id="timers"/>',
      '<bean class="./feeds.ts" autowire="constructor" run-method="watch"/>',
    );
    const folder = application({ ...page.files('feeds.ts'), 'beans.xml': document });
    expect(await ioc(folder, ['run'])).toEqual({ status: 0, stdout: 'Warmed up\n', stderr: '' });
  });

  const locked = beans('<bean id="reminders" class="./reminders.ts"/>', page.block('<task:lock'));
  describeWithRedis('with Redis', () => {
    test('a lock', () => {
      const flags = ['-D', `redis.url=${REDIS_URL}`, '-D', `app.name=${redisPrefix()}`];
      return expectPrinted({ ...reminders, 'beans.xml': locked }, 'Reminded Grace', ...flags);
    });
  });
});
