import { statSync } from 'node:fs';
import { posix } from 'node:path';
import type { Eta } from 'eta';
import { bundleSuffixes, parseLocale, systemLocale } from '../../context/messages/locales.js';
import type { MessageSource } from '../../context/messages/message-source.js';
import { displayPath } from '../../diagnostics/position.js';
import { loadPeer } from '../../resources/peers.js';
import { EtaTemplate } from '../web/views/eta-template.js';
import { formatDate, formatNumber } from '../web/views/formats.js';
import type { ViewHelpers } from '../web/views/helpers.js';
import { TemplateFolder } from '../web/views/template-folder.js';
import { MailPreparationError } from './errors.js';
import type { MimeMessage } from './message.js';

const PARTS = ['subject', 'text', 'html'] as const;

type Part = (typeof PARTS)[number];
type Helpers = Pick<ViewHelpers, 'locale' | 'message' | 'formatDate' | 'formatNumber'>;

/** Eta hands this on from a template to its layout and partials. */
interface Rendering {
  readonly name: string;
  readonly part: Part;
  readonly helpers: Helpers;
}

/** The Eta templates in a folder: for the text of `welcome` in German, `welcome_de.text.eta` or `welcome.text.eta`. */
export class MailTemplates {
  readonly #root: string;
  readonly #folder: TemplateFolder;
  readonly #compiled: Map<string, EtaTemplate> | undefined;
  readonly #htmlEngine: Eta;
  readonly #textEngine: Eta;

  static async open(root: string, cache: boolean): Promise<MailTemplates> {
    if (!statSync(root, { throwIfNoEntry: false })?.isDirectory())
      throw new Error(`There is no folder '${displayPath(root)}'. Create it, or correct 'templates'.`);
    const library = await loadPeer<{ Eta: typeof Eta }>('eta', 'Rendering mail templates');
    return new MailTemplates(library.Eta, root, cache);
  }

  private constructor(Engine: typeof Eta, root: string, cache: boolean) {
    this.#root = root;
    this.#folder = new TemplateFolder(root, cache);
    this.#compiled = cache ? new Map() : undefined;
    const shared = { autoFilter: true, filterFunction: (value: unknown) => String(value ?? '') };
    const render = this.#include.bind(this);
    this.#htmlEngine = Object.assign(new Engine(shared), { render });
    // Eta drops the line break after a tag, which in plain text would join two lines.
    this.#textEngine = Object.assign(new Engine({ ...shared, autoEscape: false, autoTrim: false }), {
      render,
    });
  }

  /** The message, with the parts that it lacks and its template has. */
  complete(message: MimeMessage, messages: MessageSource | undefined): MimeMessage {
    const name = String(message.template);
    const helpers = helpersFor(parseLocale(message.locale) ?? systemLocale(), messages);
    const parts: Partial<Record<Part, string>> = {};
    try {
      for (const part of PARTS) {
        const rendering = { name, part, helpers };
        parts[part] = message[part] ?? this.#find(rendering)?.render(message.model ?? {}, rendering);
      }
      if (!this.#find({ name, part: 'text', helpers }) && !this.#find({ name, part: 'html', helpers }))
        throw this.#missing(`'${name}.html.eta' or '${name}.text.eta'`);
    } catch (cause) {
      throw new MailPreparationError((cause as Error).message, { cause });
    }
    return { ...message, ...parts };
  }

  /** A path starts at the caller's folder, or with `/` at the root, and names a template of the same part. */
  #include(path: string, data: object, caller: Rendering): string {
    const start = path.startsWith('/') ? '.' : posix.dirname(caller.name);
    const rendering = { ...caller, name: posix.join(start, path).replace(`.${caller.part}.eta`, '') };
    const template = this.#find(rendering);
    if (!template) throw this.#missing(`'${rendering.name}.${caller.part}.eta'`);
    return template.render(data, rendering);
  }

  #find({ name, part, helpers }: Rendering): EtaTemplate | undefined {
    for (const ending of [...bundleSuffixes(helpers.locale), '']) {
      const file = this.#folder.find(`${name}${ending}.${part}.eta`);
      if (file === undefined) continue;
      const engine = part === 'html' ? this.#htmlEngine : this.#textEngine;
      const template = this.#compiled?.get(file) ?? new EtaTemplate(engine, file);
      this.#compiled?.set(file, template);
      return template;
    }
    return undefined;
  }

  #missing(files: string): Error {
    return new Error(`There is no template ${files} within '${displayPath(this.#root)}'.`);
  }
}

function helpersFor(locale: Intl.Locale, messages: MessageSource | undefined): Helpers {
  return {
    locale,
    message(code, ...args) {
      if (!messages)
        throw new Error('message() needs a message source. Call setMessageSource on the sender.');
      return messages.getMessage(
        typeof code === 'string' ? { codes: [code], arguments: args } : code,
        locale,
      );
    },
    formatDate: (value, style = 'medium') => formatDate(value, style, locale),
    formatNumber: (value, style = '') => formatNumber(value, style, locale),
  };
}
