import { mailServer } from '../mail/support.js';
import { serve } from '../web/support.js';
import { beans, describePage } from './support.js';

describePage('docs/mail.md', (page) => {
  const files = {
    ...page.files('orders.ts', 'mail/welcome.html.eta', 'mail/welcome.subject.eta'),
    'messages_de.properties': 'welcome.greeting=Hallo, {0}',
  };
  const document = beans(
    page.block('<mail:sender'),
    '<context:property-placeholder/>',
    '<bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource" p:basename="messages"/>',
  );
  const yaml = page.block('sender:', 'yaml');

  afterEach(() => delete process.env['MAIL_URL']);

  test.each([false, true])('sends through the server of a placeholder (compiled: %s)', async (compiled) => {
    const server = await mailServer();
    process.env['MAIL_URL'] = server.url;
    const orders = (await serve({ 'beans.xml': document, ...files }, { compiled })).context.getBean('orders');
    await orders.ship(7, 'ada@example.com');
    await orders.welcome('A & B', 'ab@example.com', 'de-CH');

    expect(server.mails).toMatchObject([
      {
        subject: 'Your order',
        text: 'Order 7 is on its way.\n',
        recipients: ['ada@example.com', 'archive@example.com'],
      },
      {
        subject: 'Welcome, A & B',
        html: expect.stringContaining('<h1>Hallo, A &amp; B</h1>'),
        attachments: [{ filename: 'terms.txt' }],
      },
    ]);
  });

  test('keeps messages in the outbox, in YAML', async () => {
    const { context } = await serve({
      'beans.yaml': `${yaml}context:\n  property-placeholder: {}\n`,
      ...files,
    });
    const sender = context.getBean('mailSender');
    await sender.send({ to: 'ada@example.com' });
    expect(sender.outbox).toMatchObject([{ from: { name: 'Shop', address: 'shop@example.com' } }]);
  });
});
