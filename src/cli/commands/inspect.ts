import { type Command, Option } from 'commander';
import type { GraphFlags } from '../graph.js';
import { type DocumentFlags, documentCommand, documentsOf } from '../options.js';
import type { RoutesFlags } from '../routes.js';
import type { TypesFlags } from '../types.js';

export function addInspectCommands(program: Command): void {
  documentCommand(program, 'graph')
    .description('draw the beans and what they depend on')
    .addOption(
      new Option(
        '--format <format>',
        'how to draw them (default: by the extension of --out, or mermaid)',
      ).choices(['mermaid', 'dot', 'json', 'html']),
    )
    .option('-o, --out <file>', 'write to a file (default: stdout)')
    .option('--focus <bean>', 'draw only a bean, all that it needs, and all that needs it')
    .action(async (files: string[], flags: GraphFlags, command: Command) => {
      process.exitCode = await (await import('../graph.js')).drawGraph(documentsOf(files, command), flags);
    });

  documentCommand(program, 'explain <bean>')
    .description("show a bean's merged definition, where each value comes from, and who uses it")
    .action(async (bean: string, files: string[], flags: DocumentFlags, command: Command) => {
      process.exitCode = await (
        await import('../explain.js')
      ).explain(bean, documentsOf(files, command), flags);
    });

  documentCommand(program, 'routes')
    .description('list the routes of a web application')
    .option('--json', 'print JSON')
    .action(async (files: string[], flags: RoutesFlags, command: Command) => {
      process.exitCode = await (await import('../routes.js')).listRoutes(documentsOf(files, command), flags);
    });

  documentCommand(program, 'types')
    .description("write a declaration file that makes getBean('name') typed")
    .option(
      '-o, --out <file>',
      'where to write it, or - for stdout (default: beans.d.ts beside the first document)',
    )
    .option('--check', 'write nothing, and fail if the file is out of date')
    .action(async (files: string[], flags: TypesFlags, command: Command) => {
      if (flags.check && flags.out === '-')
        command.error('error: --check needs a file to compare, not --out -');
      process.exitCode = await (await import('../types.js')).writeTypes(documentsOf(files, command), flags);
    });
}
