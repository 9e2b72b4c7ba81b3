import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MultipartFile } from 'beanwire/web';
import fc from 'fast-check';
import { until } from './stream-support.js';
import { mvc, serve } from './support.js';

const UPLOADS = `import { PostMapping, RestController, type MultipartFile, type WebRequest } from 'beanwire/web';
  @RestController
  export class Uploads {
    kept: MultipartFile | undefined;
    during: (file: MultipartFile) => unknown = () => {};

    @PostMapping('/all')
    async all(request: WebRequest) {
      const files = request.getFiles().map(async (file) =>
        [file.name, file.originalFilename, file.contentType, file.size, (await file.getBytes()).toString('latin1')]);
      return { fields: [...request.parameters], files: await Promise.all(files) };
    }

    @PostMapping('/one')
    async one(photo: MultipartFile, caption?: string) {
      await this.during((this.kept = photo));
      return { size: photo.size, caption };
    }
  }`;
const TYPE = 'multipart/form-data; boundary=B';
const END = '--B--\r\n';

async function uploads(limits = '', options = {}) {
  const beans = `<mvc:server port="0" quiet="true" max-body-size="2KB"/><mvc:annotation-driven/><mvc:multipart ${limits}/>
    <bean id="uploads" class="./uploads.ts"/>`;
  const app = await serve({ 'beans.xml': mvc(beans), 'uploads.ts': UPLOADS }, options);
  const post = (body, type = TYPE) =>
    app.fetch('/all', { method: 'POST', body, headers: { 'content-type': type } });
  return { ...app, post, bean: app.context.getBean('uploads') };
}

const part = (disposition, content, more = '') =>
  `--B\r\nContent-Disposition: form-data; ${disposition}\r\n${more}\r\n${content}\r\n`;

/** Starts a request whose body the test writes, and need never finish. */
function begin({ url }, framing = 'Transfer-Encoding: chunked') {
  const socket = connect(Number(new URL(url).port), '127.0.0.1')
    .setNoDelay()
    .on('error', () => {});
  socket.write(
    `POST /all HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: ${TYPE}\r\n${framing}\r\n\r\n`,
  );
  let text = '';
  socket.on('data', (data) => (text += data));
  const answer = new Promise((resolve) => socket.on('close', () => resolve(text)));
  const send = (chunk) => socket.write(`${Buffer.byteLength(chunk).toString(16)}\r\n${chunk}\r\n`);
  return { socket, answer, send };
}

/** The temporary files that start with a text. Other tests may have their own. */
function storedWith(mark) {
  const files = readdirSync(tmpdir())
    .filter((name) => name.startsWith('beanwire-upload-'))
    .map((name) => join(tmpdir(), name, 'content'));
  return files.filter((file) => {
    try {
      return readFileSync(file, 'latin1').startsWith(mark);
    } catch {
      return false;
    }
  });
}

test.each([false, true])('a file and a field bind to parameters (compiled: %s)', async (compiled) => {
  const app = await uploads('', { compiled });
  const body = new FormData();
  body.append('caption', 'Léo');
  body.append('photo', new Blob(['abc']), 'leo.png');
  const response = await app.fetch('/one', { method: 'POST', body });
  expect(await response.json()).toEqual({ size: 3, caption: 'Léo' });
});

test('file names are UTF-8 and have no folders, and an empty input is no file', async () => {
  const app = await uploads('max-files="6"');
  const names = ['猫 é.png', '../../etc/x', 'C:\\photos\\y.png', '..', 'say %22hi%22\u0007.txt'];
  const response = await app.post(
    part('name="none"; filename=""', '', 'Content-Type: application/octet-stream\r\n') +
      names.map((name) => part(`name="f"; filename="${name}"`, 'x', 'Content-Type: image/PNG\r\n')).join('') +
      part('name="empty"; filename="empty.txt"', '') +
      part('name="bytes"', 'raw', 'Content-Type: application/octet-stream\r\n') +
      END,
  );
  expect(await response.json()).toEqual({
    fields: [['bytes', 'raw']],
    files: [
      ...['猫 é.png', 'x', 'y.png', '', 'say "hi".txt'].map((name) => ['f', name, 'image/png', 1, 'x']),
      ['empty', 'empty.txt', 'text/plain', 0, ''],
    ],
  });
});

test.each([
  [
    'max-file-size="10B"',
    part('name="f"; filename="a"', 'x'.repeat(100)),
    'A file is larger than the limit of 10 bytes',
  ],
  [
    'max-request-size="200B"',
    part('name="f"', 'x'.repeat(300)),
    'The body is larger than the limit of 200 bytes',
  ],
  ['max-files="1"', part('name="f"; filename="a"', 'x').repeat(3), 'more files than the limit of 1'],
  ['max-fields="2"', part('name="f"', 'x').repeat(4), 'more fields than the limit of 2'],
  ['', part('name="f"', 'x'.repeat(1000)).repeat(4), 'The text of the form is larger'],
  ['max-fields="1"', part('name="f"; filename=""', '').repeat(1100), 'more parts'],
])('with %j a body is refused before it has ended', async (limits, body, detail) => {
  const { send, answer } = begin(await uploads(limits));
  send(body);
  expect(await answer).toMatch(/^HTTP\/1.1 413/);
  expect(await answer).toContain(detail);
});

test('a declared length past the limit is refused unread, and a body just at the limits is taken', async () => {
  const app = await uploads('max-file-size="4B" max-files="1" max-fields="1"');
  expect(await begin(app, 'Content-Length: 99999999').answer).toMatch(/^HTTP\/1.1 413/);
  const response = await app.post(part('name="f"; filename="a"', 'four') + part('name="g"', '') + END);
  expect(await response.json()).toEqual({
    fields: [['g', '']],
    files: [['f', 'a', 'text/plain', 4, 'four']],
  });
});

test.each([
  ['max-file-size="2MB" max-request-size="1MB"', /Raise max-request-size/],
  ['max-files="-1"', /max-files of -1/],
])('%s is refused at the start', async (limits, message) => {
  await expect(uploads(limits)).rejects.toThrow(message);
});

test('a body that is cut short anywhere, or has no boundary or name, gets a 400', async () => {
  const app = await uploads();
  const whole = part('name="a"', 'one') + part('name="f"; filename="a"', 'two') + END;
  for (let length = 1; length < whole.length - 2; length++)
    expect([length, (await app.post(whole.slice(0, length))).status]).toEqual([length, 400]);
  expect((await app.post(whole, 'multipart/form-data')).status).toBe(400);
  expect((await app.post(part('filename="a"', 'x') + END)).status).toBe(400);
  expect(app.errors).toEqual([]);
}, 30_000);

test('any jumble of the pieces of a body is answered', async () => {
  const app = await uploads();
  const pieces = [
    '--B',
    '\r\n',
    '\r\n\r\n',
    '--',
    'x',
    ';',
    '"',
    'Content-Disposition: form-data',
    '; name="a"',
    '; filename="b"',
    '; filename*=x',
    'Content-Type: a/b; charset',
    '=x',
    part('name="a"', 'b'),
    part('name="a"; filename="b"', 'c'),
    END,
  ];
  const isAnswered = async (body) => expect([200, 400]).toContain((await app.post(body.join(''))).status);
  const bodies = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 25, size: 'max' });
  await fc.assert(fc.asyncProperty(bodies, isAnswered), { seed: 1, numRuns: 200 });
  expect(app.errors).toEqual([]);
}, 30_000);

test('a body gives the same form however it is split', async () => {
  const app = await uploads();
  const content = '\r\n--\r\n-B\r\r\n--A';
  const body =
    part('name="a"', '') + part('name="f"; filename="f"', content) + part('name="b"', content) + END;
  const form = {
    fields: [
      ['a', ''],
      ['b', content],
    ],
    files: [['f', 'f', 'text/plain', content.length, content]],
  };
  for (const size of [1, 2, 3, 5, 7, 11, 50]) {
    const { send, answer } = begin(app);
    for (let start = 0; start < body.length; start += size) {
      send(body.slice(start, start + size));
      for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    }
    send('');
    expect(await answer).toContain(JSON.stringify(form));
  }
});

test('a large file is kept privately on disk until its request ends', async () => {
  const app = await uploads();
  const mark = `mark ${Math.random()}`;
  const content = mark + Array.from({ length: 100_000 }, (_, index) => index).join();
  const copy = join(app.folder, 'copy');
  let stored;
  let modes;
  app.bean.during = (file) => {
    [stored] = storedWith(mark);
    modes = [stored, join(stored, '..')].map((path) => statSync(path).mode & 0o777);
    return file.transferTo(copy);
  };
  const body = new FormData();
  body.append('photo', new Blob([content]), 'big');
  expect(await (await app.fetch('/one', { method: 'POST', body })).json()).toEqual({ size: content.length });
  expect(modes).toEqual([0o600, 0o700]);
  await until(() => !existsSync(join(stored, '..')));
  await expect(app.bean.kept.transferTo(copy)).rejects.toThrow('gone once its request has ended');
  expect(readFileSync(copy, 'utf8')).toBe(content);
});

test('a hang-up in the middle of a file leaves nothing behind', async () => {
  const app = await uploads();
  const mark = `mark ${Math.random()}`;
  const { send, socket } = begin(app);
  send(part('name="f"; filename="a"', mark + 'x'.repeat(200_000)));
  await until(() => storedWith(mark).length === 1);
  socket.destroy();
  await until(() => storedWith(mark).length === 0);
  expect(app.errors).toEqual([]);
});

test('a unit test can make a file', async () => {
  const file = new MultipartFile('list', 'pets.csv', 'text/csv', '\ufeffLéo');
  expect([file.size, file.isEmpty(), await file.getContentAsString()]).toEqual([7, false, 'Léo']);
});
