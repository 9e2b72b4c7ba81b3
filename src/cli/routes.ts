import { describeLine } from '../diagnostics/position.js';
import { inspect } from '../inspect/command.js';
import type { Web } from '../modules/web/planning/extension.js';
import type { DocumentFlags } from './options.js';
import { formatTable } from './table.js';

export interface RoutesFlags extends DocumentFlags {
  readonly json?: boolean;
}

const CONDITIONS = ['consumes', 'produces', 'params', 'headers'] as const;

/** `ioc routes`. Returns the exit code. */
export function listRoutes(files: readonly string[], flags: RoutesFlags): Promise<number> {
  return inspect(files, flags, ({ planning }) => {
    const web = planning.input.registry.extensions.get('mvc') as Web | undefined;
    const routes = (web?.routesOf(planning) ?? [])
      .map(({ position, ...route }) => ({ ...route, source: describeLine(position) }))
      .sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
    if (flags.json) return void process.stdout.write(`${JSON.stringify(routes, null, 2)}\n`);
    if (routes.length === 0) return void process.stdout.write('There are no routes.\n');

    const rows = routes.map((route) => [
      route.methods.join(',') || 'any',
      route.path,
      route.handler,
      route.source,
      CONDITIONS.flatMap((name) => (route[name].length > 0 ? `${name} ${route[name].join(', ')}` : [])).join(
        '; ',
      ),
    ]);
    const header = ['METHOD', 'PATH', 'HANDLER', 'SOURCE', rows.some((row) => row[4]) ? 'CONDITIONS' : ''];
    process.stdout.write(formatTable(header, rows));
  });
}
