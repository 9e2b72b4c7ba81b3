import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, ioc, project, start } from '../support/project.js';
import {
  DOCUMENT,
  FOLDER,
  OWNER,
  VISIT,
  openClinic,
  raceForVet,
  recentOwners,
  visitor,
} from './petclinic-support.js';

const names = (items) => items.map(({ name }) => name);

test('the pet clinic passes a strict check under all its profiles', async () => {
  expect(await ioc(FOLDER, ['check', '--strict', '--all-profiles'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('3 sets of profiles: no problems'),
  });
});

test('it type-checks', async () => {
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  expect(await start(FOLDER, [tsc]).ended).toMatchObject({ status: 0, stdout: '' });
});

test('each of its messages has a translation', () => {
  const codes = (name) =>
    readFileSync(join(FOLDER, `messages/${name}.properties`), 'utf8').match(/^[\w.]+(?==)/gm);
  expect(codes('messages_de')).toEqual(codes('messages'));
});

test('it purges old visits on a schedule, and says so in its health', async () => {
  const clinic = await openClinic({ env: { ARCHIVE_CRON: '* * * * * *', ARCHIVE_KEEP_DAYS: '-1' } });
  let health = await clinic.health();
  while (!health.components.archive.details.lastPurge) health = await clinic.health();
  expect(health).toMatchObject({ status: 'UP', components: { dataSource: { status: 'UP' } } });
  expect((await clinic.api('/visits')).body).toEqual([]);
  await clinic.close();
});

test('a SQLite file keeps the data over a restart, and gets the samples once', async () => {
  const env = { DB_URL: `sqlite:${join(project({}), 'clinic.db')}` };
  const first = await openClinic({ env });
  await first.api('/owners', 'POST', OWNER);
  await first.close();
  const second = await openClinic({ env });
  expect((await second.api('/owners')).body.totalElements).toBe(15);
  await second.close();
});

describe.each(['from its document', 'compiled'])('run %s', (way) => {
  let clinic;
  let scratch;

  beforeAll(async () => {
    if (way !== 'compiled') return void (clinic = await openClinic());
    // Inside the package, so that the module finds `beanwire/runtime`.
    mkdirSync(join(ROOT, '.scratch'), { recursive: true });
    scratch = mkdtempSync(join(ROOT, '.scratch/petclinic-'));
    const out = join(scratch, 'app.js');
    await ioc(ROOT, ['compile', DOCUMENT, '--out', out]);
    const script = `await (await import(${JSON.stringify(pathToFileURL(out))})).run()`;
    clinic = await openClinic({ args: ['--import', 'tsx', '--input-type=module', '-e', script] });
  });

  afterAll(async () => {
    if (scratch) rmSync(scratch, { recursive: true });
    await clinic?.close();
  });

  describe('the API', () => {
    test('pages, sorts and searches the owners', async () => {
      const { body } = await clinic.api('/owners?q=MUSTERSTADT&sort=name,desc&size=2&page=1');
      expect(body).toMatchObject({ number: 1, totalElements: 3, totalPages: 2 });
      expect(names(body.content)).toEqual(['Erika Mustermann']);
      expect((await clinic.api('/owners?q=%25')).body.content).toEqual([]);
      expect((await clinic.api('/owners?sort=height')).status).toBe(400);
    });

    test('finds an owner by one pet, and gives all of them', async () => {
      const { content } = (await clinic.api('/owners?q=pixel')).body;
      expect(content.map(({ name, pets }) => [name, names(pets)])).toEqual([
        ['Alice Example', ['Biscuit', 'Pixel']],
      ]);
    });

    test('creates and changes an owner and a pet, from declared fields alone', async () => {
      const owner = await clinic.api('/owners', 'POST', { ...OWNER, id: 1 });
      const { id } = owner.body;
      expect(owner).toEqual({ status: 201, location: `/api/owners/${id}`, body: { ...OWNER, id, pets: [] } });
      expect(id).not.toBe(1);

      const pet = { name: 'Dot', species: 'cat', born: '2020-02-29' };
      const petId = (await clinic.api(`/owners/${id}/pets`, 'POST', pet)).body.id;
      await clinic.api(`/pets/${petId}`, 'PUT', { ...pet, name: 'Dash' });
      await clinic.api(`/owners/${id}`, 'PUT', { ...OWNER, city: ' Mockford ' });
      expect((await clinic.api(`/owners/${id}`)).body).toMatchObject({
        city: 'Mockford',
        pets: [{ ...pet, name: 'Dash' }],
      });
    });

    test('lists mistakes in the language of the client', async () => {
      const pet = { name: ' ', species: 'cat', born: '2999-01-01' };
      expect(await clinic.api('/owners/1/pets', 'POST', pet, { 'accept-language': 'de-CH' })).toMatchObject({
        status: 400,
        body: {
          errors: [
            { field: 'name', message: 'Name darf nicht leer sein.' },
            { field: 'born', message: 'Das Datum darf nicht in der Zukunft liegen.' },
          ],
        },
      });
    });

    test.each([
      [{ day: '2001-01-01' }, 'inPast'],
      [{ day: '2999-02-30' }, 'notADay'],
      [{ starts: 'noon' }, 'invalid_value'],
      [{ starts: '15:00', treatment: 'operation' }, 'afterHours'],
    ])('refuses a visit with %j', async (change, code) => {
      const { status, body } = await clinic.api('/pets/1/visits', 'POST', { ...VISIT, ...change });
      expect([status, body.errors.map((error) => error.code)]).toEqual([400, [code]]);
    });

    test('books a vet only for a free time', async () => {
      const book = async (change) =>
        (await clinic.api('/pets/2/visits', 'POST', { ...VISIT, ...change })).status;
      const first = await clinic.api('/pets/1/visits', 'POST', VISIT);
      expect(first).toMatchObject({ status: 201, body: { ...VISIT, petId: 1, ends: '10:00' } });
      expect(await book({ starts: '09:45' })).toBe(409);
      expect(await book({ starts: '10:00' })).toBe(201);
      expect(await book({ vetId: 2 })).toBe(201);
      expect(await book({ vetId: 99 })).toBe(404);
      expect((await clinic.api(`/visits/${first.body.id}`, 'DELETE')).status).toBe(204);
      expect(await book({ starts: '09:15' })).toBe(201);
    });

    test('gives one of many concurrent bookings the vet', async () => {
      expect(await raceForVet([clinic], '2999-06-01')).toEqual([201, ...Array(11).fill(409)]);
      expect((await clinic.api('/visits?day=2999-06-01')).body).toHaveLength(1);
    });

    test('reports what the aspect counted', async () => {
      const timing = async () => (await clinic.api('/timings')).body['OwnerService.owner(..)'];
      const { calls, failures } = await timing();
      expect((await clinic.api('/owners/999')).status).toBe(404);
      expect(await timing()).toMatchObject({ calls: calls + 1, failures: failures + 1 });
    });
  });

  describe('the pages', () => {
    test.each([
      ['/', 200, 'Limps after long walks'],
      ['/?day=2001-01-01', 200, 'Ein ruhiger Tag'],
      ['/vets', 200, 'Zahnheilkunde'],
      ['/owners?page=1', 200, 'Seite 2 von'],
      ['/owners?q=nobody', 200, 'Niemand gefunden'],
      ['/owners/12', 200, 'Noch keine Tiere'],
      ['/owners/1/edit', 200, 'value="Alice Example"'],
      ['/pets/1/edit', 200, 'value="Biscuit"'],
      ['/owners/999', 404, 'Diese Seite gibt es nicht'],
      ['/nowhere', 404, 'Diese Seite gibt es nicht'],
      ['/?day=soon', 400, 'Das haben wir nicht verstanden'],
    ])('%s gives a %i in German', async (path, status, text) => {
      expect(await visitor('de')(clinic, path)).toMatchObject({
        status,
        html: expect.stringContaining(text),
      });
    });

    test('a form comes back with its mistakes, and once saved is confirmed once', async () => {
      const visit = visitor();
      const form = { ...OWNER, name: `<b>O'Hara {0}` };
      await visit(clinic, '/owners/new');
      const { html } = await visit(clinic, '/owners/new', { ...form, phone: 'none' });
      expect(html).toContain('Enter a phone number');
      expect(html).toContain('value="&lt;b&gt;O&#39;Hara {0}"');

      const { location } = await visit(clinic, '/owners/new', form);
      expect((await visit(clinic, location)).html).toContain('&lt;b&gt;O&#39;Hara {0} is now registered.');
      expect((await visit(clinic, location)).html).not.toContain('is now registered');
    });

    test('a form without its token changes nothing', async () => {
      expect(await visitor()(clinic, '/owners/2/edit', OWNER)).toMatchObject({
        status: 403,
        html: expect.stringContaining('That form has expired'),
      });
      expect((await clinic.api('/owners/2')).body.name).toBe('Bob Placeholder');
    });

    test('each visitor has a list of the owners last seen', async () => {
      const visit = visitor();
      for (const id of [1, 2, 3, 4, 5, 3]) await visit(clinic, `/owners/${id}`);
      expect(recentOwners(await visit(clinic, '/owners'))).toEqual([
        'Carla Demo',
        'Erika Mustermann',
        'Dev Fixture',
        'Bob Placeholder',
      ]);
      expect(recentOwners(await visitor()(clinic, '/owners'))).toEqual([]);
    });

    test('the style sheet has a versioned address, under which it is cached for good', async () => {
      const [, path] = /rel="stylesheet" href="([^"]+)"/.exec((await visitor()(clinic, '/')).html);
      const response = await fetch(clinic.url + path);
      expect(path).not.toBe('/static/clinic.css');
      expect(response.headers.get('cache-control')).toContain('immutable');
      expect(await response.text()).toContain('.schedule');
    });
  });
});
