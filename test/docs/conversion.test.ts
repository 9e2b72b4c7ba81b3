import { codesOf } from '../support/context.js';
import { expectResults, installed, load, tableOf, typeErrors } from './examples.js';
import { describePage } from './support.js';

/** Gives a function that converts text for a property of a type, or for an untyped one with a `type="…"`. */
function converterTo(type) {
  const [declared, attribute] = type.startsWith('type=') ? ['unknown', type] : [type, ''];
  const folder = installed({
    'holder.ts': `import type { DataSize, Duration } from 'beanwire';
      export class Holder { value!: ${declared} }`,
  });
  return async (text) => {
    const property = `<property name="value" value="${text}" ${attribute}/>`;
    return (await load(folder, `<bean id="holder" class="./holder.ts">${property}</bean>`)).getBean('holder')
      .value;
  };
}

describePage('docs/conversion.md', (page) => {
  const binding = page.block('setAllowedFields') + page.block('userValidator') + page.block('bindingFailure');
  const folder = installed({ ...page.files('client.ts', 'settings.ts'), 'binding.ts': binding });

  test('the sources compile', async () => {
    expect(await typeErrors(folder)).toBe('');
  });

  const scalars = tableOf('docs/conversion.md', 'Scalars').filter(([, ...texts]) => texts.flat().length > 0);
  test.each(scalars)('%s takes %j and refuses %j', async ([type], taken, refused) => {
    const convert = converterTo(type);
    for (const text of taken) expect(typeof (await convert(text))).not.toBe('string');
    for (const text of refused) expect(await codesOf(convert(text))).toEqual(['invalid-value']);
  });

  test.each(tableOf('docs/conversion.md', 'Unions'))(
    '%s makes of %s the value %s',
    async ([type], [text], [value]) => {
      expect(await converterTo(type)(text)).toEqual(JSON.parse(value.replaceAll("'", '"')));
    },
  );

  test('a Duration takes units', async () => {
    const [, property, millis] = /\/\/ (<.*>) gives (\d+)/.exec(page.block('class Client'));
    const context = await load(folder, `<bean id="client" class="./client.ts">${property}</bean>`);
    expect(context.getBean('client').timeout).toBe(Number(millis));
  });

  test.each(['xml', 'yaml'])('a prefix is bound, in %s', async (format) => {
    const properties = {
      'db.pool.max-size': '4',
      'db.pool.idle-timeout': '2s',
      'db.replicas': 'a,b',
      'db.labels[app/name]': 'shop',
    };
    const context = await load(folder, page.block('context:bind', format), { properties });
    expect(context.getBean('settings')).toEqual({
      host: 'localhost',
      replicas: ['a', 'b'],
      labels: { 'app/name': 'shop' },
      pool: { maxSize: 4, idleTimeout: 2000 },
    });
  });

  test('a binder and a validator give the results and the error that are shown', async () => {
    const { shown, errors, error } = await expectResults(`${binding}export { errors, error };`);
    expect(shown).toBe(3);
    expect(errors.getFieldError('age')).toEqual(error);
    expect(errors.getFieldError('address.city').code).toBe('required');
    expect(errors.getGlobalErrors()).toMatchObject([
      { code: 'reserved', defaultMessage: 'is not available' },
    ]);
  });
});
