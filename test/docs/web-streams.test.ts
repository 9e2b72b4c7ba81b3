import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installed, typeErrors } from './examples.js';
import { controller, inFolder, visit } from './fragments.js';
import { describePage } from './support.js';

/** It has a visit for each listener, as soon as that is there. */
const CLINIC = `clinic: EventEmitter = new EventEmitter().on('newListener', (name) => {
  if (name === 'visit') setImmediate(() => this.clinic.emit('visit', { id: 7, pet: 'Leo' }));
});`;
const PHOTOS = '<bean class="./photos.ts"/>';
const STREAMS = '<bean id="streams" class="./streams.ts"/>';

describePage('docs/web-streams.md', (page) => {
  const folder = installed({
    ...page.files('photos.ts'),
    'report.csv': 'pets,2',
    'streams.ts': `import { EventEmitter, on } from 'node:events';
      import { createReadStream } from 'node:fs';
      ${controller(CLINIC + page.block('createReadStream') + page.block('ServerSentEvent'))}`,
  });
  const upload = (mvc, content) =>
    inFolder(folder, () =>
      mvc.post('/photos').multipart({ caption: 'Leo', photo: new File([content], 'leo.png') }),
    );

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  test('a photo is stored', async () => {
    const { json } = await upload(await visit(folder, PHOTOS), 'pixels');
    expect(json).toMatchObject({ caption: 'Leo', size: 6 });
    expect(readFileSync(join(folder, 'photos', json.id), 'utf8')).toBe('pixels');
  });

  test('a large one needs the higher limit', async () => {
    const large = Buffer.alloc(2_000_000);
    expect((await upload(await visit(folder, PHOTOS), large)).status).toBe(413);
    expect((await upload(await visit(folder, PHOTOS + page.block('<mvc:multipart')), large)).status).toBe(
      200,
    );
  });

  test('the report is a download', async () => {
    const mvc = await visit(folder, STREAMS);
    const { text, headers } = await inFolder(folder, () =>
      mvc.get('/report').expectHeader('content-type', /^text\/csv/),
    );
    expect([text, headers['content-disposition']]).toEqual(['pets,2', 'attachment; filename="report.csv"']);
  });

  test('what is emitted arrives as an event', async () => {
    const { events } = await (await visit(folder, STREAMS)).get('/visits').takeEvents(1);
    expect(events).toEqual([{ event: 'visit', id: '7', data: '{"id":7,"pet":"Leo"}' }]);
  });
});
