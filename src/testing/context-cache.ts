import { fileURLToPath } from 'node:url';
import { errorOf } from '../diagnostics/errors.js';
import { bypassesVitest } from '../reflection/runners.js';
import { isFile } from '../resources/locator.js';
import { contextKey } from './cache-keys.js';
import { Cast } from './cast.js';
import { type TestOptions, type Wishes, wishesOf } from './options.js';
import { Reading } from './reading.js';
import { TestContext } from './test-context.js';

type Files = string | URL | readonly (string | URL)[];

interface Entry {
  readonly loading: Promise<TestContext>;
  readonly parent: unknown;
  context?: TestContext;
}

const DEFAULT_DOCUMENTS = ['beans.xml', 'beans.yaml', 'beans.yml'];

/** On the global object, since `jest.resetModules` makes a second copy of this module, and one call closes all. */
const SHARED = Symbol.for('beanwire.test-contexts');
const shared = ((globalThis as { [SHARED]?: { entries: Set<Entry>; closing: Promise<unknown> } })[SHARED] ??=
  {
    entries: new Set(),
    closing: Promise.resolve(),
  });
const byKey = new Map<string, Entry>();

/**
 * Gives a refreshed context, and the same one again for the same documents and options. Without documents it
 * takes `beans.xml` or `beans.yaml` from the working directory, as `ioc run` does.
 *
 * ```ts
 * afterAll(closeTestContexts);
 *
 * test('an order is confirmed', async () => {
 *   const mailer = { send: jest.fn() };
 *   const context = await testContext('beans.xml', { only: [Orders], replace: { mailer } });
 *   await context.getBean(Orders).place('tea');
 *   expect(mailer.send).toHaveBeenCalled();
 * });
 * ```
 */
export function testContext(options?: TestOptions): Promise<TestContext>;
export function testContext(files: Files, options?: TestOptions): Promise<TestContext>;
export async function testContext(first?: Files | TestOptions, second?: TestOptions): Promise<TestContext> {
  const [given, options = {}] = isFiles(first) ? [first, second] : [[], first ?? second];
  const files = documentsOf(given);
  const wishes = wishesOf(options);
  const key = contextKey(files, options, wishes);
  requireRunner();

  // A dirty context may hold a port or a file that the next one wants.
  const released = close([...shared.entries].filter(({ context }) => context?.isDirty));
  const known = byKey.get(key);
  if (known && shared.entries.has(known)) {
    known.context?.rewindRecords();
    await released;
    return known.loading;
  }

  const entry: Entry = { loading: released.then(() => load(files, options, wishes)), parent: options.parent };
  byKey.set(key, entry);
  shared.entries.add(entry);
  try {
    return (entry.context = await entry.loading);
  } catch (error) {
    shared.entries.delete(entry);
    throw error;
  }
}

/** Closes every context that `testContext` gave, the latest first. Give it to your runner's `afterAll`. */
export async function closeTestContexts(): Promise<void> {
  byKey.clear();
  await close([...shared.entries]);
}

async function load(files: readonly string[], options: TestOptions, wishes: Wishes): Promise<TestContext> {
  const reading = Reading.of(files, options);
  const cast = await Cast.of(wishes, reading);
  const context = new TestContext(options, reading, cast);
  try {
    await context.refresh();
    return context;
  } catch (error) {
    await context.close();
    throw error;
  }
}

/** Closes some contexts and their children, after any that are being closed already. */
function close(entries: readonly Entry[]): Promise<unknown> {
  const doomed: Entry[] = [];
  // A child is always younger than its parent.
  for (const entry of shared.entries) {
    const isOrphan = doomed.some(({ context }) => context && context === entry.parent);
    if (isOrphan || entries.includes(entry)) doomed.unshift(entry);
  }
  for (const entry of doomed) {
    shared.entries.delete(entry);
    // Whoever asked for a context that failed to load has its error.
    shared.closing = shared.closing.then(() => entry.loading.then((context) => context.close(), ignore));
  }
  const { closing } = shared;
  shared.closing = closing.catch(ignore);
  return closing;
}

function isFiles(value: Files | TestOptions | undefined): value is Files {
  return typeof value === 'string' || Array.isArray(value) || (value != null && 'href' in value);
}

function documentsOf(files: Files): string[] {
  const paths = [files].flat().map((file) => (typeof file === 'string' ? file : fileURLToPath(file)));
  if (paths.length > 0) return paths;
  const usual = DEFAULT_DOCUMENTS.find(isFile);
  if (usual) return [usual];
  const message = 'there is no beans.xml or beans.yaml in the working directory';
  throw errorOf({ code: 'missing-file', message, remedy: "Name a document: testContext('app/beans.xml')." });
}

/** Otherwise a test would see a second copy of each class, and its mocks would silently not apply. */
function requireRunner(): void {
  if (!bypassesVitest()) return;
  throw errorOf({
    code: 'module-failed',
    message: "the beans' modules would be imported past Vitest",
    remedy: "Add setupFiles: ['beanwire/vitest'] to the test section of the Vitest configuration.",
  });
}

function ignore(): void {}
