import { statSync } from 'node:fs';
import { isAbsolute, posix, resolve } from 'node:path';
import type { Eta } from 'eta';
import { bundleSuffixes } from '../../../context/messages/locales.js';
import type { BundleLoader } from '../../../context/messages/resource-bundle-message-source.js';
import { displayPath } from '../../../diagnostics/position.js';
import { loadPeer } from '../../../resources/peers.js';
import { parseMediaType } from '../http/media-type.js';
import type { View, ViewResolver } from '../roles.js';
import { EtaTemplate } from './eta-template.js';
import { type ViewHelpers, viewHelpers } from './helpers.js';
import { TemplateFolder } from './template-folder.js';

export interface EtaSettings {
  /** The folder of the templates; `views` beside the document by default. */
  readonly location?: string;
  /** `.eta` by default. */
  readonly suffix?: string;
  /** Whether a template is read only once; true by default. */
  readonly cache?: boolean;
  /** `text/html` by default. */
  readonly contentType?: string;
}

/** Eta hands this on from a template to its layout and partials, apart from the model. */
interface Rendering {
  /** Of the running template. */
  readonly name: string;
  readonly helpers: ViewHelpers;
}

/** Makes views of Eta templates: for `about` in German, of `about_de.eta` or else `about.eta`. */
export class EtaViewResolver implements ViewResolver {
  readonly #suffix: string;
  readonly #contentType: string;
  readonly #templates: Map<string, EtaTemplate> | undefined;
  #location: string;
  #opened: { readonly eta: Eta; readonly folder: TemplateFolder } | undefined;

  constructor({
    location = 'views',
    suffix = '.eta',
    cache = true,
    contentType = 'text/html',
  }: EtaSettings = {}) {
    if (!parseMediaType(contentType) || contentType.includes('*'))
      throw new Error(`Templates cannot have the content type '${contentType}'. Give one such as text/html.`);
    if (/[/\\]/.test(suffix))
      throw new Error(`Templates cannot have the suffix '${suffix}'. Give the end of a name, such as .eta.`);
    this.#location = location;
    this.#suffix = suffix;
    this.#contentType = contentType;
    this.#templates = cache ? new Map() : undefined;
  }

  setResourceLoader(loader: BundleLoader): void {
    if (!isAbsolute(this.#location)) this.#location = loader.getResource(this.#location).getFile();
  }

  async afterPropertiesSet(): Promise<void> {
    const root = resolve(this.#location);
    if (!statSync(root, { throwIfNoEntry: false })?.isDirectory())
      throw new Error(
        `There is no folder of templates '${displayPath(root)}'. Create it, or correct 'location'.`,
      );
    const library = await loadPeer<{ Eta: typeof Eta }>('eta', 'Rendering templates');
    const eta = new library.Eta({
      autoFilter: true,
      filterFunction: (value) => String(value ?? ''),
    });
    Object.assign(eta, { render: this.#include.bind(this) });
    this.#opened = { eta, folder: new TemplateFolder(root, this.#templates !== undefined) };
  }

  resolveViewName(viewName: string, locale: Intl.Locale): View | undefined {
    const name = viewName.replace(/^\//, '');
    const template = this.#find(name, locale);
    if (!template) return undefined;
    return {
      getContentType: () => this.#contentType,
      render: (model, request) => template.render(model, { name, helpers: viewHelpers(model, request) }),
    };
  }

  /** @internal Where a view would be, for the message that it is missing. */
  placeOf(name: string): string {
    return `'${name}${this.#suffix}' within '${displayPath(resolve(this.#location))}'`;
  }

  /** Renders a layout or partial. As in Eta, its path starts at the caller's folder, or with `/` at the root. */
  #include(path: string, data: object, caller: Rendering): string {
    const start = path.startsWith('/') ? '.' : posix.dirname(caller.name);
    const whole = posix.join(start, path);
    const name = this.#suffix && whole.endsWith(this.#suffix) ? whole.slice(0, -this.#suffix.length) : whole;
    const template = this.#find(name, caller.helpers.locale);
    if (template) return template.render(data, { ...caller, name });
    throw new Error(
      `There is no template ${this.placeOf(name)}. A path starts at the folder of the template that has it, or with '/' at the folder of all templates, which it cannot leave.`,
    );
  }

  #find(name: string, locale: Intl.Locale): EtaTemplate | undefined {
    if (!this.#opened)
      throw new Error('An EtaViewResolver is not ready. Await its afterPropertiesSet() first.');
    const { eta, folder } = this.#opened;
    for (const ending of [...bundleSuffixes(locale), '']) {
      const file = folder.find(name + ending + this.#suffix);
      if (file === undefined) continue;
      const template = this.#templates?.get(file) ?? new EtaTemplate(eta, file);
      this.#templates?.set(file, template);
      return template;
    }
    return undefined;
  }
}
