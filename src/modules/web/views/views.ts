import { toJson } from '../converters/json.js';
import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { negotiate } from '../http/media-type.js';
import type { View, ViewResolver } from '../roles.js';
import { EtaViewResolver } from './eta-view-resolver.js';
import { BINDING_RESULT } from './model.js';

export interface ViewSettings {
  readonly beanViews?: (name: string) => Promise<View | undefined>;
  readonly negotiation?: { readonly json?: boolean };
}

const HTML = 'text/html';
const JSON_TYPE = 'application/json';

const MODEL_AS_JSON: View = {
  getContentType: () => JSON_TYPE,
  render: (model) =>
    toJson(Object.fromEntries(Object.entries(model).filter(([name]) => !name.startsWith(BINDING_RESULT)))),
};

/** Finds views by name and renders them. As in Spring, beans are asked before the other resolvers. */
export class Views {
  readonly #resolvers: readonly ViewResolver[];
  readonly #settings: ViewSettings;

  constructor(resolvers: readonly ViewResolver[], settings: ViewSettings = {}) {
    this.#resolvers = resolvers;
    this.#settings = settings;
  }

  /** The view of that name which suits the client best, even if none is acceptable. */
  async find(name: string, request: WebRequest): Promise<View | undefined> {
    const views = await this.#viewsNamed(name, request);
    return views.length > 1 ? (preferred(views, request) ?? views[0]) : views[0];
  }

  async render(view: string | View, model: Record<string, unknown>, request: WebRequest): Promise<void> {
    const { response } = request;
    const chosen = typeof view === 'string' ? await this.#choose(view, request) : view;
    response.setHeader('content-type', typeOf(chosen));
    const body = await chosen.render(model, request, response);
    if (response.isComplete && body === undefined) return;
    response.body = body;
    const type = response.getHeader('content-type');
    if (typeof body === 'string' && type && !/;\s*charset=/i.test(type))
      response.setHeader('content-type', `${type}; charset=utf-8`);
  }

  async #choose(name: string, request: WebRequest): Promise<View> {
    const views = await this.#viewsNamed(name, request);
    const { negotiation } = this.#settings;
    const { json = negotiation !== undefined } = negotiation ?? {};
    if (views.length === 0) {
      // A browser takes anything at a pinch, and must not be shown the model because a name is misspelt.
      if (json && acceptedType([HTML, JSON_TYPE], request) === JSON_TYPE) return MODEL_AS_JSON;
      throw this.#missing(name);
    }
    if (!negotiation) return views[0]!;
    const offered = json ? [...views, MODEL_AS_JSON] : views;
    const view = preferred(offered, request);
    if (view) return view;
    const types = [...new Set(offered.map(typeOf))].join(', ');
    throw new ResponseStatusError(406, `This is only to be had as ${types}.`, {
      headers: { vary: 'Accept' },
    });
  }

  /** All of them when there is a choice to make, and otherwise the first. */
  async #viewsNamed(name: string, request: WebRequest): Promise<View[]> {
    const { beanViews, negotiation } = this.#settings;
    const bean = await beanViews?.(name);
    const views = bean ? [bean] : [];
    for (const resolver of this.#resolvers) {
      if (views.length > 0 && !negotiation) break;
      const view = await resolver.resolveViewName(name, request.locale);
      if (view) views.push(view);
    }
    return views;
  }

  #missing(name: string): Error {
    const shown = name.slice(0, 200).replace(/\p{Cc}/gu, '\ufffd');
    const places = [
      ...(this.#settings.beanViews ? ['among the beans'] : []),
      ...this.#resolvers.map((resolver) =>
        resolver instanceof EtaViewResolver
          ? `as ${resolver.placeOf(shown)}`
          : `by the resolver ${resolver.constructor.name}`,
      ),
    ];
    const explanation =
      places.length > 0
        ? `It was sought ${places.join(' and ')}. Correct the name, or create the view.`
        : 'There is no view resolver. Add <mvc:view-resolvers><mvc:eta/></mvc:view-resolvers>.';
    return new Error(`There is no view '${shown}'. ${explanation}`);
  }
}

function typeOf(view: View): string {
  return view.getContentType?.() ?? HTML;
}

function preferred(views: readonly View[], request: WebRequest): View | undefined {
  const type = acceptedType(views.map(typeOf), request);
  return views.find((view) => typeOf(view) === type);
}

function acceptedType(offered: readonly string[], request: WebRequest): string | undefined {
  request.response.vary('Accept');
  return negotiate(request.services.acceptedBy(request), offered);
}
