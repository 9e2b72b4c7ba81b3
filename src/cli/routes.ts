import { describeLine } from '../diagnostics/position.js';
import { inspect } from '../inspect/command.js';
import { socketRoutesOf, webOutlineOf } from '../inspect/web.js';
import type { DocumentFlags } from './options.js';
import { formatTable } from './table.js';

export interface RoutesFlags extends DocumentFlags {
  readonly json?: boolean;
}

/** `ioc routes`. Returns the exit code. */
export function listRoutes(files: readonly string[], flags: RoutesFlags): Promise<number> {
  return inspect(files, flags, ({ planning }) => {
    const routes = [...webOutlineOf(planning).routes, ...socketRoutesOf(planning)].toSorted(
      (a, b) => Number(a.path > b.path) - Number(a.path < b.path),
    );
    if (flags.json) {
      const listed = routes.map(
        ({ methods, path, handler, consumes, produces, params, headers, position }) => {
          return {
            methods,
            path,
            handler,
            consumes,
            produces,
            params,
            headers,
            source: describeLine(position),
          };
        },
      );
      return void process.stdout.write(`${JSON.stringify(listed, null, 2)}\n`);
    }
    if (routes.length === 0) return void process.stdout.write('There are no routes.\n');

    const rows = routes.map((route) => [
      route.methods.join(',') || 'any',
      route.path,
      route.handler,
      describeLine(route.position),
      route.conditions.join('; '),
    ]);
    const header = ['METHOD', 'PATH', 'HANDLER', 'SOURCE', rows.some((row) => row[4]) ? 'CONDITIONS' : ''];
    process.stdout.write(formatTable(header, rows));
  });
}
