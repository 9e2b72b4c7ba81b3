import { ioc, project, xml } from '../support/project.js';

const LENGTH = 20_000;
const LINK = `let ended = 0;
  process.on('exit', () => console.log(ended, 'ended'));
  export class Link {
    constructor(next) { this.next = next; }
    follow() { return new Link(this); }
    count() { let length = 0; for (let link = this; link; link = link.next) length++; console.log(length, 'linked'); }
    end() { ended++; }
    fail() { throw new Error('the last link'); }
  }`;

function runChain(link, last = '') {
  const beans = Array.from({ length: LENGTH }, (_, n) => {
    const maker = n === LENGTH - 1 ? `class="./link.js" ${last}` : link(`b${n + 1}`);
    return `<bean id="b${n}" ${maker} destroy-method="end" ${n === 0 ? 'run-method="count"' : ''}/>`;
  });
  return ioc(project({ 'link.js': LINK, 'beans.xml': xml(beans.join('\n')) }), ['run']);
}

test.each([
  ['constructors', (next) => `class="./link.js" c:next-ref="${next}"`, LENGTH],
  ['properties', (next) => `class="./link.js" p:next-ref="${next}"`, LENGTH],
  ['factory beans', (next) => `factory-bean="${next}" factory-method="follow"`, LENGTH],
  ['parents', (next) => `parent="${next}"`, 1],
])('a chain of 20,000 %s starts and closes', async (_, link, length) => {
  expect(await runChain(link)).toEqual({
    status: 0,
    stdout: `${length} linked\n${LENGTH} ended\n`,
    stderr: '',
  });
});

test('a failure at the end of a long chain has a short message', async () => {
  const { stderr } = await runChain((next) => `class="./link.js" c:next-ref="${next}"`, 'init-method="fail"');
  expect(stderr).toContain('Path: b0 → b1 → b2 → b3 → b4 → … 19990 more … → b19995');
});
