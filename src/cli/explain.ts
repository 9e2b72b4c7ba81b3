import { beanNamed, inspect } from '../inspect/command.js';
import { explainBean, explainUsers } from '../inspect/explain/explain-bean.js';
import { placeOf } from '../inspect/explain/explain-value.js';
import { formatEntries } from '../inspect/explain/format-entries.js';
import { printable } from '../inspect/printable.js';
import type { DocumentFlags } from './options.js';
import { paintFor } from './output.js';

/** `ioc explain`. Returns the exit code. */
export function explain(name: string, files: readonly string[], flags: DocumentFlags): Promise<number> {
  return inspect(files, flags, (application) => {
    const bean = beanNamed(name, application);
    const paint = paintFor(process.stdout);
    const place = placeOf(bean.definition.position);
    const about = printable(`${bean.type && `: ${bean.type}`}${place ? ` (${place})` : ''}`);
    const users = explainUsers(bean, application);
    const sections = [
      `${paint('place', printable(bean.name))}${about}\n${formatEntries(explainBean(bean, application), paint)}`,
      users.length > 0
        ? `${paint('place', 'Used by')}\n${formatEntries(users, paint)}`
        : 'No bean uses it.\n',
    ];
    process.stdout.write(sections.join('\n'));
  });
}
