import { join } from 'node:path';
import { closeTestContexts, mockServer, testContext } from 'beanwire/testing';
import { collect, failureOf, listen } from '../http/support.js';
import { application } from '../tx/support.js';
import { serve } from '../web/support.js';
import { beans, describePage } from './support.js';

const AsyncFunction = (async () => {}).constructor;

afterAll(closeTestContexts);

describePage('docs/http-client.md', (page) => {
  test('the client, and its mock', async () => {
    const { url } = await listen((_, response) =>
      response.writeHead(200, { 'content-type': 'text/event-stream' }).end('data: {"pet":7}\n\n'),
    );
    const folder = application({
      ...page.files('pets.ts', 'retry.ts'),
      'beans.xml': beans(page.block('<http:client')),
    });
    const properties = { 'pets.url': url, 'pets.api-key': 'key' };
    const inFolder = (name, options) => testContext(join(folder, name), options);
    const context = await inFolder('beans.xml', { properties });
    expect(await collect(context.getBean('pets').visits())).toEqual([{ pet: 7 }]);

    const example = new AsyncFunction('testContext', 'mockServer', 'properties', page.block('server.verify'));
    await example(inFolder, mockServer, properties);
  });

  test('remoting', async () => {
    const shared = page.files('accounts.ts');
    const bank = await serve(
      {
        ...shared,
        'bank.ts': `import { NoFundsError } from './accounts.ts';
          export class Bank {
            async withdraw(id: string, cents: bigint) {
              if (cents > 10n) throw new NoFundsError(cents - 10n);
              return { left: 10n - cents };
            }
          }`,
        'beans.xml': beans('<bean id="bank" class="./bank.ts#Bank"/>', page.block('<http:exporter')),
      },
      { properties: { port: '0', 'bank.token': 'token' } },
    );
    const shop = await serve(
      { ...shared, 'beans.yaml': page.files('shop.yaml')['shop.yaml'] },
      { properties: { 'bank.url': bank.url, 'bank.token': 'token' } },
    );
    const accounts = shop.context.getBean('accounts');
    expect(await accounts.withdraw('a', 3n)).toEqual({ left: 7n });
    expect(await failureOf(accounts.withdraw('a', 12n))).toMatchObject({ name: 'NoFundsError', lacking: 2n });
  });
});
