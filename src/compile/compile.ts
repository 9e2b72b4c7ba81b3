import { dirname, relative, sep } from 'node:path';
import { type CompiledAssumption, FORMAT, type Place } from '../compiled/format.js';
import { deferredIn, rewriteDefinitions, rewriteValue } from '../definitions/rewrite.js';
import { type Position, displayPath } from '../diagnostics/position.js';
import { type Problem, Problems } from '../diagnostics/problem.js';
import { holdsSecret } from '../diagnostics/secrets.js';
import { DEFAULT_SOURCE, resolvePlaceholders } from '../environment/placeholders.js';
import { blueprintOf, plan, problemsOf } from '../planning/passes.js';
import type { Assumption, Planning } from '../planning/planning.js';
import { Workspace, type WorkspaceOptions } from '../planning/workspace.js';
import { ModuleLoader } from '../reflection/module-loader.js';
import { BeanWriter } from './bean-writer.js';
import { NEEDS_PARSER, compileConfigurers, parserRefusal } from './configurers.js';
import { Imports } from './imports.js';
import { Code, layOut } from './layout.js';
import { Names } from './names.js';

export interface CompileOptions extends Omit<WorkspaceOptions, 'envFiles'> {
  /** The absolute path of the module. */
  readonly out: string;
  /** The documents of the context that will be its parent. */
  readonly parents?: readonly string[];
}

export type Compilation =
  { readonly module: string; readonly beans: number } | { readonly errors: readonly Problem[] };

export const HEADER = '// Written by ioc compile. Edit the bean documents and compile again.';

export const DECLARATION = `${HEADER}
import type { CompiledContext, CompiledOptions, Timeouts } from 'beanwire/runtime';

/** Builds the singletons and starts the life cycles. Close the context when you are done with it. */
export function createContext(options?: CompiledOptions): Promise<CompiledContext>;

/** Starts the application as \`ioc run\` does: with run-methods, signals and exit codes. */
export function run(args?: readonly string[], options?: CompiledOptions & Timeouts): Promise<void>;
`;

const FOOTER = `export function createContext(options) {
  return createCompiledContext(application, options);
}

export function run(args = process.argv.slice(2), options = {}) {
  return runCompiled(application, args, options);
}
`;

/** Plans some documents, and writes the plans out as the source of a module. */
export function compile(files: readonly string[], options: CompileOptions): Compilation {
  const problems = new Problems();
  const parent = options.parents?.length ? planFor(options.parents, options, problems).planning : undefined;
  const { workspace, planning } = planFor(files, options, problems, parent);
  refuseWhatVaries(planning);
  refuseSecrets(planning);
  refuseShadowing(planning, options.out);
  const module =
    problems.errors.length + planning.problems.errors.length === 0
      ? write(workspace, planning, options.out)
      : '';
  const errors = [
    ...problems.all,
    ...(parent?.problems.all ?? []),
    ...problemsOf(planning, 'before post-processing'),
  ].filter(({ severity }) => severity === 'error');
  return errors.length > 0 ? { errors } : { module, beans: blueprintOf(planning).names.length };
}

function planFor(
  files: readonly string[],
  options: CompileOptions,
  problems: Problems,
  parent?: Planning,
): { workspace: Workspace; planning: Planning } {
  // Without variables, nothing from this machine's environment can end up in the module.
  const workspace = new Workspace(options, { variables: new Map(), modules: new ModuleLoader() });
  workspace.load(files, problems);
  const { registry, environment, locator, reflector } = workspace;
  return {
    workspace,
    planning: plan({
      registry,
      environment,
      locator,
      reflector,
      parent: parent?.catalog,
      forCompiling: true,
    }),
  };
}

/** A TypeScript source is imported by its JavaScript name, so the module would import itself. */
function refuseShadowing(planning: Planning, out: string): void {
  const source = [...planning.modules.keys()].find(
    (module) => module.replace(/\.(m?)tsx?$/, '.$1js') === out,
  );
  if (source === undefined) return;
  planning.report({
    code: 'unwritable-file',
    message: `${displayPath(out)} is the name by which ${displayPath(source)} is imported`,
    remedy: 'Choose another --out.',
    position: planning.modules.get(source)!.position,
  });
}

/** A placeholder that decides what is built leaves its value in the module. That of a condition leaves only the outcome. */
function refuseSecrets(planning: Planning): void {
  for (const { written, origins, condition } of planning.assumptions) {
    const secret = condition
      ? undefined
      : origins.find(({ key, value, source }) => source !== DEFAULT_SOURCE && holdsSecret(key, value));
    if (!secret) continue;
    planning.report({
      code: 'not-compilable',
      message: `'${secret.key}' decides what is built, so its value, which looks secret, would be in the module`,
      remedy: 'Use another property here, or rename this one if it is no secret.',
      position: written.position,
    });
  }
}

function refuseWhatVaries(planning: Planning): void {
  for (const [bean, position] of planning.menders) {
    const message =
      'may change definitions or properties as the application starts, and compiled plans are fixed';
    const remedy = 'Write what it does into the documents, or start this application with ioc run.';
    planning.reportOn(bean, { code: 'not-compilable', message, remedy, position });
  }
  for (const definition of planning.definitions.values()) {
    rewriteDefinitions(definition, (bean) => {
      const files = bean.class?.text === 'beanwire/beans#PropertiesFactoryBean' ? bean.properties : [];
      for (const { value } of files.filter(({ name }) => /^(?:locations?|resources)$/.test(name.text))) {
        rewriteValue(value, (part) => {
          if (part.kind === 'text' && NEEDS_PARSER.test(part.text))
            planning.report(parserRefusal(part.position));
          return part;
        });
      }
      return bean;
    });
  }
}

function write(workspace: Workspace, planning: Planning, out: string): string {
  const folder = dirname(out);
  const pathOf = (path: string, from: string = folder): string =>
    relative(from, path).split(sep).join('/') || '.';
  const paths = new Map([['', '']]);
  const placeOf = ({ file, line, column }: Position): Place => {
    if (!paths.has(file)) paths.set(file, pathOf(file));
    return `${paths.get(file)}:${line}:${column}`;
  };

  const names = new Names();
  const imports = new Imports(folder, workspace.reflector, names);
  const writer = new BeanWriter(imports, names, placeOf, planning.problems);
  const blueprint = blueprintOf(planning);
  const plans = [...blueprint.plans.values()].filter(
    ({ name, creation }) => creation.kind !== 'given' || blueprint.names.includes(name),
  );
  const beans = plans.map((each) => writer.write(each));

  const { environment, documents, locator } = workspace;
  const expressions = new Set(documents.profiles.map((chain) => chain.at(-1)!));
  const isEveryName =
    blueprint.names.length === plans.length &&
    plans.every(({ name }, index) => name === blueprint.names[index]);
  const assumptions = [
    ...documents.variableImports.map((written) => ({
      ...assumed(
        { written, ...resolvePlaceholders(written.text, [environment.resolver], { expressions: false }) },
        placeOf,
      ),
      early: true,
    })),
    ...planning.assumptions.map((assumption) => assumed(assumption, placeOf)),
  ];
  const application = {
    format: FORMAT,
    url: new Code('import.meta.url'),
    folder: pathOf(folder, process.cwd()),
    classpath: locator.classpath.map((root) => pathOf(root)),
    profiles: unlessEmpty(environment.getActiveProfiles()),
    conditions: unlessEmpty(
      Array.from(expressions, (expression) => [expression, environment.acceptsProfiles(expression)]),
    ),
    needsParent: writer.needsParent,
    configurers: unlessEmpty(compileConfigurers(planning, placeOf)),
    assumptions: unlessEmpty(assumptions),
    aliases: unlessEmpty([...blueprint.aliases]),
    names: isEveryName ? undefined : blueprint.names,
    abstracts: unlessEmpty(
      Array.from(blueprint.abstracts, ([name, { position, scope }]) => [
        name,
        placeOf(position),
        ...(scope === 'singleton' ? [] : [scope]),
      ]),
    ),
    abstractTexts: unlessEmpty(
      [...blueprint.abstracts.keys()].flatMap((name) =>
        deferredIn(planning.definitions.get(name)!).map(({ text, position }) => [
          name,
          text,
          placeOf(position),
        ]),
      ),
    ),
    binds: writer.binds || undefined,
    secrets: unlessEmpty([...blueprint.secrets]),
    beans,
  };
  const runtime = `import { createCompiledContext, ${imports.picks ? 'pick, ' : ''}runCompiled } from 'beanwire/runtime';`;
  return [
    HEADER,
    runtime,
    ...imports.lines(),
    '',
    `const application = ${layOut(application)};`,
    '',
    FOOTER,
  ].join('\n');
}

function assumed(
  { written, text, origins, condition }: Assumption,
  placeOf: (position: Position) => Place,
): CompiledAssumption {
  const given = origins
    .filter(({ source }) => source === 'systemProperties')
    .map(({ key, value }) => [key, value] as const);
  return { written: written.text, text, at: placeOf(written.position), condition, given: unlessEmpty(given) };
}

function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
