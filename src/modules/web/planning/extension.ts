import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { DefinitionRegistry } from '../../../planning/definition-registry.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import type { Extension } from '../../../planning/extension.js';
import { exportValue, jsonValue, listValue } from '../../../planning/module-values.js';
import type { Planning } from '../../../planning/planning.js';
import type { WebDeclaration } from '../declarations.js';
import { DISPATCHER } from '../names.js';
import { checkIdle, checkInnerBeans } from './check-decorators.js';
import { checkRoutes } from './check-routes.js';
import { checkSettings } from './check-settings.js';
import { checkSpringSettings } from './check-spring.js';
import { checkValues } from './check-values.js';
import { checkViews } from './check-views.js';
import { readControllers } from './controllers.js';
import { registerBeans } from './definitions.js';
import { type ListedRoute, listRoutes } from './list-routes.js';
import { findFilters, findViewResolvers } from './roles.js';
import { type Use, Wiring } from './wiring.js';
import { readWrittenRoutes } from './written-routes.js';

/** The elements that say something about the whole dispatcher, and so may stand only once. */
const SINGLE = new Set(['server', 'content-negotiation', 'sessions', 'csrf', 'multipart', 'paging']);

export interface WebOutline {
  readonly routes: readonly ListedRoute[];
  readonly uses: readonly Use[];
}

type RouteSource = (wiring: Wiring) => void;

export function webOf({ extensions }: DefinitionRegistry): Web {
  if (!extensions.has('mvc')) extensions.set('mvc', new Web());
  return extensions.get('mvc') as Web;
}

/** Makes one dispatcher of all `mvc` elements and controllers. */
export class Web implements Extension {
  readonly #elements: NamespaceElement[] = [];
  readonly #plugins: Value[] = [];
  readonly #routeSources: RouteSource[] = [];
  /** The same documents may be planned many times. */
  readonly #wirings = new WeakMap<Planning, Wiring>();
  #position: Position | undefined;

  addElement(element: NamespaceElement, site: ModuleSite): void {
    checkSpringSettings(element, site);
    const { name, position } = element;
    const earlier = SINGLE.has(name) && this.#elements.find((each) => each.name === name);
    this.#position ??= position;
    if (!earlier) return void this.#elements.push(element);
    site.problems.add({
      code: 'schema',
      message: `'mvc:${name}' is given twice`,
      remedy: 'Keep one, with placeholders for what varies, or put each under its own profile.',
      position,
      related: [{ message: 'The first', position: earlier.position }],
    });
  }

  /** For our other modules: a Fastify plug-in, or an object with a method `register`. */
  addPlugin(plugin: Value): void {
    this.#position ??= plugin.position;
    this.#plugins.push(plugin);
  }

  /** For our other modules: something that adds routes, each time that those of the documents have been read. */
  addRoutes(position: Position, source: RouteSource): void {
    this.#position ??= position;
    this.#routeSources.push(source);
  }

  outlineOf(planning: Planning): WebOutline | undefined {
    const wiring = this.#wirings.get(planning);
    return wiring && { routes: listRoutes(wiring), uses: wiring.uses };
  }

  read(site: ModuleSite): void {
    if (this.#position) registerBeans(this.#elements, this.#plugins, this.#position, site);
  }

  merged(planning: Planning): void {
    const dispatcher = planning.definitions.get(DISPATCHER);
    if (!dispatcher || dispatcher.broken) return;
    // A context has one application, so this differs from a lazy singleton in name alone.
    planning.rewriteAll((definition) =>
      definition.scope?.text === 'application'
        ? { ...definition, scope: undefined, lazyInit: true }
        : definition,
    );

    const wiring = new Wiring(planning, this.#elements, dispatcher);
    const declaration = declare(wiring, this.#routeSources);
    this.#wirings.set(planning, wiring);

    const { position } = dispatcher;
    const added = [jsonValue(declaration, position), listValue(wiring.exports.map(exportValue), position)];
    planning.definitions.set(DISPATCHER, {
      ...dispatcher,
      constructorArgs: [...dispatcher.constructorArgs, ...added.map((value) => ({ value, position }))],
    });
  }

  planned(planning: Planning): void {
    const wiring = this.#wirings.get(planning);
    if (wiring) checkValues(wiring);
  }
}

function declare(wiring: Wiring, routeSources: readonly RouteSource[]): WebDeclaration {
  const readsDecorators = wiring.elements('annotation-driven').length > 0;
  const decorated = readsDecorators ? readControllers(wiring) : [];
  readWrittenRoutes(wiring);
  for (const source of routeSources) source(wiring);
  const filters = findFilters(wiring);
  const viewResolvers = findViewResolvers(wiring);

  if (readsDecorators) {
    wiring.planning.switchedOn.add('mvc');
    checkIdle(decorated, wiring);
    checkInnerBeans(wiring);
  }
  checkRoutes(wiring);
  checkSettings(wiring);
  checkViews(wiring);
  return {
    routes: wiring.routes.map((route) => route.declaration),
    advice: wiring.advice,
    filters,
    viewResolvers,
  };
}
