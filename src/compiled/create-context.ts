import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runFactoryPostProcessors } from '../context/post-processors.js';
import { RunningContext } from '../context/running-context.js';
import { type BeansError, errorOf } from '../diagnostics/errors.js';
import { IN_CODE } from '../diagnostics/position.js';
import { environmentBeans } from '../environment/environment-beans.js';
import { Environment, type EnvironmentOptions } from '../environment/environment.js';
import { type PlaceholderResolver, resolverOver } from '../environment/placeholders.js';
import { processVariables } from '../environment/property-source.js';
import type { BeanFactory } from '../factory/bean-factory.js';
import type { BeanLookup } from '../factory/bean-lookup.js';
import { ConfigurableFactory, printError } from '../factory/configurable-factory.js';
import { Container, type Exports } from '../factory/container.js';
import type { BeanPlan, Blueprint } from '../planning/plan.js';
import { Locator } from '../resources/locator.js';
import { Decoder, type LiveExport } from './decoder.js';
import { assumptionMismatches, profileMismatches } from './expectations.js';
import { type CompiledApplication, FORMAT } from './format.js';
import { CompiledPosition } from './place.js';

export interface CompiledOptions extends EnvironmentOptions {
  /** The folder that the module was compiled into, if its property files and resources have moved. */
  readonly root?: string;
  /** In the place of the roots that it was compiled with. Only files are looked for there. */
  readonly classpath?: readonly string[];
  readonly parent?: BeanFactory;
  /** Takes the errors of stop and destroy callbacks. They go to stderr by default. */
  readonly onError?: (error: BeansError) => void;
}

const IMPORTED: Exports = {
  load: () => Promise.resolve(new Map()),
  isLoaded: () => true,
  loadSync() {},
  get: (reference) => (reference as LiveExport).value,
  owner: (reference) => (reference as LiveExport).owner,
};

/** The context of a compiled module, ready to refresh. What it does not use is never loaded. */
export async function prepareContext(
  application: CompiledApplication,
  options: CompiledOptions,
): Promise<RunningContext> {
  const parent = (options.parent as BeanLookup | undefined)?.container;
  requireStartable(application, parent);
  const fromFiles = options.envFiles?.length
    ? (await import('../environment/env-files.js')).readEnvFiles(options.envFiles)
    : [];
  const environment = new Environment(options, processVariables(fromFiles), parent?.surroundings.environment);
  const locator = locatorOf(application, options);
  const resolvers = await resolversOf(application, locator, environment);

  const bindingTools = application.binds ? await import('../conversion/bound-paths.js') : undefined;
  const decoder = new Decoder(resolvers, application.secrets ?? [], bindingTools);
  const blueprint = blueprintOf(application, decoder, environment);
  for (const text of application.abstractTexts ?? []) decoder.requireResolvable(...text);
  decoder.requireBeans((name) => isDefined(name, blueprint, parent));
  const problems = [
    ...profileMismatches(application, environment),
    ...assumptionMismatches(application.assumptions ?? [], environment, resolvers),
    ...decoder.problems.all,
  ];
  if (problems.length > 0) throw errorOf(problems);

  const { resolveExpression } = decoder.hasExpressions
    ? await import('../factory/resolve-expression.js')
    : {};
  const onError = options.onError ?? printError;
  const surroundings = {
    environment,
    locator,
    exports: IMPORTED,
    parent,
    onError,
    resolveExpression,
    plan: () => blueprint,
  };
  const { container } = new ConfigurableFactory(new Container(surroundings));
  return new RunningContext(container, () => runFactoryPostProcessors(container));
}

function isDefined(
  written: string,
  { plans, aliases, abstracts }: Blueprint,
  parent: Container | undefined,
): boolean {
  const name = written.replace(/^&+/, '');
  if (plans.has(name) || aliases.has(name) || abstracts.has(name)) return true;
  return parent !== undefined && isDefined(name, parent.blueprint, parent.surroundings.parent);
}

function requireStartable({ format, needsParent }: CompiledApplication, parent: Container | undefined): void {
  if (format > FORMAT) {
    const message = `the module has format ${format}, and this beanwire reads up to ${FORMAT}`;
    throw errorOf({
      code: 'compiled-otherwise',
      message,
      remedy: 'Upgrade beanwire, or compile it with this version.',
    });
  }
  if (needsParent !== undefined && !parent) {
    const message = 'the application was compiled with a parent context, but is started without one';
    throw errorOf({
      code: 'compiled-otherwise',
      message,
      remedy: 'Pass { parent }.',
      position: new CompiledPosition(needsParent),
    });
  }
}

/** A bundle may lie anywhere, so files are also sought as they stood relative to the working directory. */
function locatorOf({ url, folder, classpath }: CompiledApplication, options: CompiledOptions): Locator {
  const beside = url?.startsWith('file:') ? [dirname(fileURLToPath(url))] : [];
  const bases =
    options.root === undefined ? [...new Set([...beside, resolve(folder)])] : [resolve(options.root)];
  const roots =
    options.classpath?.map((root) => resolve(root)) ??
    bases.flatMap((base) => classpath.map((root) => resolve(base, root)));
  return new Locator([...new Set(roots)], bases);
}

async function resolversOf(
  { configurers }: CompiledApplication,
  locator: Locator,
  environment: Environment,
): Promise<PlaceholderResolver[]> {
  if (!configurers) return [environment.resolver];
  const { readCompiledSource } = await import('./property-sources.js');
  return configurers.map((configurer) => {
    const own = configurer.sources.flatMap((source) => readCompiledSource(source, locator, environment));
    return resolverOver(configurer, own, environment.getPropertySources());
  });
}

function blueprintOf(
  application: CompiledApplication,
  decoder: Decoder,
  environment: Environment,
): Blueprint {
  const plans = new Map<string, BeanPlan>();
  for (const bean of application.beans) plans.set(bean.name, decoder.decode(bean));
  const names = application.names ?? [...plans.keys()];
  for (const [name, instance] of environmentBeans(environment)) {
    const creation = { kind: 'given', instance, position: IN_CODE } as const;
    if (!plans.has(name))
      plans.set(name, { name, position: IN_CODE, scope: 'singleton', hidden: true, creation });
  }
  const abstracts = new Map(
    application.abstracts?.map(([name, at, scope = 'singleton']) => [
      name,
      { position: new CompiledPosition(at), scope },
    ]),
  );
  return {
    names,
    plans,
    aliases: new Map(application.aliases),
    abstracts,
    modules: new Map(),
    secrets: decoder.secrets,
  };
}
