import { onDatabases } from '../support/databases.js';
import { REDIS_URL, redisPrefix } from '../support/redis.js';
import { OWNER, openClinic, raceForVet, recentOwners, visitor } from './petclinic-support.js';

onDatabases(['postgres'], (database) => {
  describe('two pet clinics that start at once, with Redis', () => {
    let one;
    let other;

    beforeAll(async () => {
      const env = {
        SPRING_PROFILES_ACTIVE: 'postgres,redis',
        DB_URL: database.url,
        REDIS_URL,
        REDIS_PREFIX: redisPrefix(),
        SESSION_SECRET: 'only for tests and long enough for that',
      };
      [one, other] = await Promise.all([openClinic({ env }), openClinic({ env })]);
    });
    afterAll(() => Promise.all([one?.close(), other?.close()]));

    test('have one set of sample data', async () => {
      expect((await one.api('/owners')).body.totalElements).toBe(14);
      expect((await other.api('/vets')).body).toHaveLength(4);
    });

    test('cache the vets, and are healthy', async () => {
      const before = (await one.api('/vets')).body;
      await database.connect().jdbc.update("UPDATE vet SET name = 'Renamed' WHERE room = 4");
      expect((await one.api('/vets')).body).toEqual(before);
      expect(await other.health()).toMatchObject({
        status: 'UP',
        components: { dataSource: { status: 'UP' } },
      });
    });

    test('share a session, with its CSRF token, flash message and scoped bean', async () => {
      const visit = visitor();
      await visit(one, '/owners/1');
      const { location } = await visit(other, '/owners/new', OWNER);
      expect((await visit(one, location)).html).toContain('Zoe Trial is now registered.');
      await visit(other, '/owners/2');
      for (const clinic of [one, other])
        expect(recentOwners(await visit(clinic, '/owners'))).toEqual([
          'Bob Placeholder',
          'Zoe Trial',
          'Alice Example',
        ]);
    });

    test('never book a vet twice', async () => {
      for (const day of ['2999-06-01', '2999-06-02', '2999-06-03']) {
        expect(await raceForVet([one, other], day)).toEqual([201, ...Array(11).fill(409)]);
        expect((await other.api(`/visits?day=${day}`)).body).toMatchObject([{ day }]);
      }
    });

    test('know of no id beyond the range of the column', async () => {
      expect((await one.api('/owners/99999999999')).status).toBe(404);
    });
  });
});
