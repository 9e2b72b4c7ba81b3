import type { BeanDefinition } from '../definitions/bean-definition.js';
import { type JsonObject, describeBean } from '../definitions/describe-bean.js';
import { masked } from '../definitions/masked.js';
import { displayPath } from '../diagnostics/position.js';
import { Problems } from '../diagnostics/problem.js';
import { DEFINITION_PASSES, plan, problemsOf } from '../planning/passes.js';
import { Workspace } from '../planning/workspace.js';
import { type DocumentFlags, workspaceOptions } from './options.js';
import { EXIT, printProblems } from './output.js';
import { type RawListing, listRaw } from './raw-listing.js';
import { formatTable } from './table.js';

export interface BeansFlags extends DocumentFlags {
  readonly format: 'table' | 'json';
  readonly raw?: boolean;
}

/** `ioc beans`. Returns the exit code. */
export function listBeans(files: readonly string[], flags: BeansFlags): number {
  const problems = new Problems();
  const listings = flags.raw ? files.map(listRaw) : listResolved(files, flags, problems);
  const failures = listings.flatMap((listing) => ('error' in listing ? listing.error : []));
  process.stdout.write(
    flags.format === 'json' ? `${JSON.stringify(listings, null, 2)}\n` : tableOf(listings),
  );
  if (flags.format === 'table') for (const failure of failures) process.stderr.write(`${failure}\n`);
  printProblems(problems.errors);
  return failures.length + problems.errors.length > 0 ? EXIT.failure : EXIT.fine;
}

/** The definitions after imports, profiles, placeholders and inheritance, grouped by their files. */
function listResolved(files: readonly string[], flags: BeansFlags, problems: Problems): RawListing[] {
  const workspace = new Workspace(workspaceOptions(flags));
  workspace.load(files, problems);
  const planning = plan(workspace, DEFINITION_PASSES);
  // A placeholder without a value is listed as it is written.
  for (const problem of problemsOf(planning, 'before post-processing')) {
    if (problem.code !== 'unresolved-placeholder') problems.add(problem);
  }

  // Only the classes can tell that an argument without a name is a password, or that a condition is met.
  const needsClasses = flags.format === 'json' || workspace.registry.extensions.size > 0;
  const { secrets, definitions: complete } = needsClasses ? plan(workspace) : planning;
  const aliases = new Map<string, string[]>();
  for (const [alias, name] of planning.aliases) aliases.set(name, [...(aliases.get(name) ?? []), alias]);
  const byFile = new Map<string, JsonObject[]>();
  for (const [name, written] of workspace.registry.definitions) {
    const resolved = (written.scanned ? complete : planning.definitions).get(name);
    if (!resolved) continue;
    // Planning has used up a configurer, whose settings are worth listing all the same.
    const definition: BeanDefinition = resolved.value && !written.value ? written : resolved;
    const { file, line, column } = definition.position;
    const beans = byFile.get(file) ?? [];
    byFile.set(file, beans);
    beans.push({ ...describeBean(masked(definition, secrets), aliases.get(name) ?? []), line, column });
  }
  return Array.from(byFile, ([file, beans]) => ({ file: displayPath(file), beans }));
}

function tableOf(listings: readonly RawListing[]): string {
  const rows = listings.flatMap((listing) =>
    ('beans' in listing ? listing.beans : []).map((bean) => rowOf(bean, listing.file)),
  );
  return formatTable(['NAME', 'CLASS', 'SCOPE', 'NOTES', 'DEFINED AT'], rows);
}

function rowOf(bean: JsonObject, file: string): string[] {
  const text = (key: string): string => String(bean[key] ?? '');
  const maker = text('factoryBean') || text('class');
  const notes = [
    ...['abstract', 'primary'].filter((flag) => bean[flag]),
    ...(bean['lazyInit'] ? ['lazy'] : []),
    ...(bean['parent'] ? [`parent ${text('parent')}`] : []),
    ...(bean['aliases'] ? [`alias ${text('aliases')}`] : []),
    ...(bean['runMethod'] ? [`runs ${text('runMethod')}()`] : []),
  ];
  return [
    text('name') || '(anonymous)',
    bean['factoryMethod']
      ? `${maker}.${text('factoryMethod')}()`
      : maker.replace(/^org\.springframework\..*\./, ''),
    text('scope') || 'singleton',
    notes.join(', '),
    bean['line'] ? `${file}:${text('line')}` : file,
  ];
}
