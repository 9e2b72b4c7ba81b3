import type { MessageSourceResolvable } from '../../../context/messages/message-source.js';
import type { ObjectError } from '../../../conversion/validation.js';
import { toJson } from '../converters/json.js';
import { csrfTokenOf } from '../csrf/csrf.js';
import type { WebRequest } from '../exchange/request.js';
import { templateOfRoute } from '../http/uri-template.js';
import { themeNameOf, themeValue } from '../locales/current-theme.js';
import { type FormField, formErrors, formField } from './form-fields.js';
import { type DateStyle, type DateValue, type NumberStyle, type NumberValue } from './formats.js';
import { formatDate, formatNumber } from './formats.js';
import { link } from './link.js';
import type { Attributes } from './model.js';

/** What templates can use beside the model. All text is plain and needs escaping, but for `csrfField`. */
export interface ViewHelpers {
  readonly request: WebRequest;
  readonly locale: Intl.Locale;
  /** The text of a code, or of a resolvable such as a `FieldError`. */
  message(code: string | MessageSourceResolvable, ...args: unknown[]): string;
  /** `url('/owners/{id}', { id: 7, tab: 'pets' })` is `/owners/7?tab=pets`. */
  url(template: string, variables?: Attributes): string;
  /** The URL of the route to `bean.method`. */
  urlTo(handler: string, variables?: Attributes): string;
  /** The HTML of the hidden field that a form needs. Empty without `<mvc:csrf>`. */
  csrfField(): string;
  csrfToken(): string;
  /** A field of a model attribute, such as `owner.city`. */
  field(path: string): FormField;
  /** For `owner` the errors of the whole, for `owner.city` those of a field, and for `owner.*` all. */
  errors(path: string): string[];
  /** A value of the current theme. */
  theme(code: string, ...args: unknown[]): string;
  themeName(): string;
  formatDate(value: DateValue, style?: DateStyle): string;
  formatNumber(value: NumberValue, style?: NumberStyle): string;
  /** JSON that cannot end a `<script>` element. */
  json(value: unknown): string;
}

/** @internal */
export const HELPER_NAMES: readonly (keyof ViewHelpers)[] = [
  'request',
  'locale',
  'message',
  'url',
  'urlTo',
  'csrfField',
  'csrfToken',
  'field',
  'errors',
  'theme',
  'themeName',
  'formatDate',
  'formatNumber',
  'json',
];

/**
 * The helpers of templates, for a view of your own.
 *
 * ```ts
 * render(model, request) {
 *   return nunjucks.render('pets.njk', { ...model, ...viewHelpers(model, request) });
 * }
 * ```
 */
export function viewHelpers(model: Attributes, request: WebRequest): ViewHelpers {
  const { services, locale } = request;
  // A user's mistake must not become a 500 because its message was forgotten.
  const translate = (error: ObjectError): string =>
    services.messages.getMessage({ ...error, defaultMessage: error.defaultMessage ?? error.code }, locale);
  return {
    request,
    locale,
    message: (code, ...args) =>
      services.messages.getMessage(
        typeof code === 'string' ? { codes: [code], arguments: args } : code,
        locale,
      ),
    url: (template, variables = {}) =>
      link(template, variables).replace(/^\/(?!\/)[^?#]*/, (path) => services.resourcePath(path)),
    urlTo: (handler, variables = {}) => link(templateOfRoute(request.services.patternOf(handler)), variables),
    csrfField: () => csrfField(request),
    csrfToken: () => csrfTokenOf(request)?.token ?? '',
    field: (path) => formField(model, path, translate),
    errors: (path) => formErrors(model, path, translate),
    theme: (code, ...args) => themeValue(request, code, args),
    themeName: () => themeNameOf(request),
    formatDate: (value, style = 'medium') => formatDate(value, style, locale),
    formatNumber: (value, style = '') => formatNumber(value, style, locale),
    json: scriptJson,
  };
}

function csrfField(request: WebRequest): string {
  const csrf = csrfTokenOf(request);
  if (!csrf) return '';
  return `<input type="hidden" name="${escapeHtml(csrf.parameterName)}" value="${escapeHtml(csrf.token)}">`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function scriptJson(value: unknown): string {
  return toJson(value ?? null).replace(
    /[<>&'\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
