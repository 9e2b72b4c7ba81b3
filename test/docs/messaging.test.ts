import { join } from 'node:path';
import { open } from '../support/context.js';
import { IOC, ioc, start } from '../support/project.js';
import { application } from '../tx/support.js';
import { beans, describePage } from './support.js';

describePage('docs/messaging.md', (page) => {
  test('the shop takes an order, and listens until it is stopped', async () => {
    const folder = application({
      ...page.files('shop.ts'),
      'beans.xml': beans(page.block('<jms:template/>')),
    });
    const { status, stdout } = await ioc(folder, ['check', 'beans.xml']);
    expect([status, stdout]).toEqual([0, expect.not.stringContaining('warning')]);
    const shop = start(folder, [IOC, 'run', 'beans.xml']);
    await shop.printed('Ada pays 3 for tea in 2030');
    shop.child.kill('SIGTERM');
    expect((await shop.ended).stderr).toBe('');
  });

  test('the ledger answers a topic with invoices', async () => {
    const ledger = 'export class Ledger { book(order) { return { invoice: order }; } }';
    const context = await open(
      join(application({ ...page.files('beans.yaml'), 'ledger.js': ledger }), 'beans.yaml'),
    );
    const jms = context.getBean('jmsTemplate');
    await jms.convertAndSend({ topic: 'orders.paid' }, 7);
    expect(await jms.receiveAndConvert('invoices', { receiveTimeout: 20_000 })).toEqual({ invoice: 7 });
  });
});
