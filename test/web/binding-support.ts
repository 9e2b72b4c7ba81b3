import { join } from 'node:path';
import { StaticMessageSource } from '../../src/context/messages/static-message-source.js';
import { createBinder } from '../../src/modules/web/binding/binder.js';
import { checkOf } from '../../src/modules/web/binding/checks.js';
import { shapeOf } from '../../src/modules/web/planning/shapes.js';
import { Reflector } from '../../src/reflection/reflector.js';
import { application } from '../tx/support.js';

/** Binds to the type `Body` of some source. Each result has `value`, `errors`, and `faults` as "field code". */
export async function binderFor(source, files = {}, main = 'types.ts') {
  const folder = application({ [main]: source, ...files });
  const reflector = new Reflector([folder]);
  const references = [];
  const type = reflector.resolveType(`./${main}#Body`, folder);
  const shape = JSON.parse(JSON.stringify(shapeOf(type, (each) => references.push(each) - 1, reflector)));
  const module = references.length > 0 ? await import(join(folder, main)) : {};
  const binder = createBinder(
    shape,
    references.map(({ path }) => module[path[0]]),
  );

  const run = async (method, input, { checks = [], ...options } = {}) => {
    const prepared = await Promise.all(checks.map(checkOf));
    const { value, errors } = await binder[method](input, { name: 'body', checks: prepared, ...options });
    return {
      value,
      errors,
      faults: errors.getAllErrors().map(({ field, code }) => `${field ?? '*'} ${code}`),
    };
  };
  return {
    shape,
    module,
    json: (data, options) => run('bindData', typeof data === 'string' ? JSON.parse(data) : data, options),
    form: (fields, options) =>
      run('bindForm', typeof fields === 'string' ? new URLSearchParams(fields) : fields, options),
  };
}

export function messagesOf({ errors }, bundle = {}) {
  const source = new StaticMessageSource();
  source.addMessages(bundle, 'de');
  return errors.getAllErrors().map((error) => source.getMessage(error, 'de'));
}
