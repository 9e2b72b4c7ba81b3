import { SERVERS, onDatabases } from '../support/databases.js';
import { describeWithRedis, redisPrefix, redisProxy } from '../support/redis.js';
import { SERVER, beans, manage } from './support.js';

onDatabases(SERVERS, (database) => {
  test('the data source is up, and gives its connection back', async () => {
    const files = { 'beans.xml': beans(SERVER, '<jdbc:data-source url="${url}" pool-size="1"/>') };
    const { get, context } = await manage(files, { properties: { url: database.url } });
    expect((await get('/health')).body.components).toEqual({
      dataSource: { status: 'UP', details: { database: database.kind } },
    });
    expect(context.getBean('dataSource').getActiveConnections()).toBe(0);
  });
});

describeWithRedis('sessions in Redis', () => {
  test.each([[false], [true]])(
    'are down during an outage, and up after it (compiled: %s)',
    async (compiled) => {
      const proxy = await redisProxy();
      const sessions = `<mvc:sessions redis="\${redis}" secret="${'s'.repeat(40)}" key-prefix="${redisPrefix()}"/>`;
      const { get } = await manage(
        { 'beans.xml': beans(SERVER, sessions) },
        { compiled, properties: { redis: proxy.url } },
      );
      expect((await get('/health')).body.components).toEqual({ 'mvc:sessions': { status: 'UP' } });
      proxy.cut();
      expect(await get('/health')).toMatchObject({
        status: 503,
        text: expect.stringContaining('Cannot connect to Redis'),
      });
      proxy.mend();
      expect((await get('/health')).status).toBe(200);
    },
  );
});
