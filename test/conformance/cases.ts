import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { types } from 'node:util';
import { ROOT } from '../support/project.js';

// The expected results in fixtures/container were recorded from Spring, running Java twins of the classes.

export const CLASSES = join(ROOT, 'fixtures/container/classes');
const CASES = join(ROOT, 'fixtures/container/cases');
const LOG = Symbol.for('beanwire.conformance.log');

export const cases = readdirSync(CASES).flatMap((area) =>
  readdirSync(join(CASES, area)).map((name) => {
    const folder = join(CASES, area, name);
    return {
      name: `${area}/${name}`,
      folder,
      ...JSON.parse(readFileSync(join(folder, 'case.json'), 'utf8')),
    };
  }),
);

/** Plays a case's script. `load(files, options)` gives a refreshed context, however a variant makes it. */
export async function expectSameAsSpring(testCase, load) {
  const { files = ['beans.xml'], profiles, properties, expected } = testCase;
  const contexts = {};
  const describe = describer();
  const options = { profiles, properties, onError() {} };

  async function perform({ op, on = 'main', name, other, method, args = [], locale }) {
    const context = contexts[on];
    if (op === 'load') {
      if (testCase.parent) contexts.parent = await load(testCase.parent, options);
      contexts.main = await load(files, { ...options, parent: contexts.parent });
      return null;
    }
    if (['start', 'stop', 'close'].includes(op)) return describe(await context[op]());
    if (op === 'same') return context.getBean(name) === context.getBean(other);
    if (op === 'call') return describe(context.getBean(name)[method](...args));
    if (op === 'getAliases') return context.getAliases(name).toSorted();
    return describe(op === 'getMessage' ? context.getMessage(name, args, locale) : context[op](name));
  }

  try {
    for (const [index, step] of [{ op: 'load' }, ...(testCase.steps ?? [])].entries()) {
      const due = expected.steps[index];
      const log = (globalThis[LOG] = []);
      const { result, error } = await perform(step).then(
        (value) => ({ result: value }),
        (thrown) => ({ error: thrown }),
      );
      const isTheFailure = expected.failure && !due.rejected && (error || expected.failure.step === index);
      if (isTheFailure) {
        expectMentions(error, testCase.mentions, testCase);
        if (!testCase.static)
          expect(log).toEqual(expected.steps.slice(index).flatMap((later) => later.log ?? []));
        return;
      }
      if (due.rejected) expectMentions(error, step.rejects, testCase);
      else if (error) throw error;
      else expect(result).toEqual(due.result ?? null);
      expect(log).toEqual(due.log ?? []);
    }
  } finally {
    await contexts.main?.close();
    await contexts.parent?.close();
  }
}

function expectMentions(error, words, { name }) {
  expect(error).toBeDefined();
  let text = '';
  for (let cause = error; cause; cause = cause.cause) {
    expect(cause.name).not.toMatch(/^(?:Type|Range|Reference)Error$/);
    text += cause.message.replaceAll(name, '');
  }
  for (const word of words) expect(text).toContain(word);
}

/** Gives values in the form of the expected results, where ids last for a whole case. */
function describer() {
  const ids = new Map();
  function describe(value, seen) {
    const each = (item) => describe(item, seen);
    if (typeof value !== 'object' || value === null) return value ?? null;
    if (Array.isArray(value)) return Array.from(value, each);
    if (types.isSet(value)) return { $set: Array.from(value, each) };
    if (types.isMap(value)) return { $map: Array.from(value, (entry) => entry.map(each)) };
    const fields = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
    const described = (entries) => Object.fromEntries(entries.map(([key, field]) => [key, each(field)]));
    if (value.constructor.name === 'Object') return { $props: described(fields) };
    if (!ids.has(value)) ids.set(value, ids.size + 1);
    if (seen.has(value)) return { $ref: ids.get(value) };
    seen.add(value);
    const identity = { $class: value.constructor.name, $id: ids.get(value) };
    return {
      ...identity,
      ...described(fields.filter(([, field]) => field != null && typeof field !== 'function')),
    };
  }
  return (value) => describe(value, new Set());
}
