import type { RunningContext } from '../../../context/running-context.js';
import { Paging } from '../arguments/paging.js';
import { type Check, checkOf } from '../binding/checks.js';
import { BUILT_IN_CONVERTERS, JSON_CONVERTER } from '../converters/built-in.js';
import { Converters } from '../converters/converters.js';
import type { CheckDeclaration } from '../declarations.js';
import { Multipart } from '../multipart/multipart.js';
import type { WebSettings } from '../settings.js';

/** What handlers and their arguments are made with. */
export class Toolkit {
  readonly context: RunningContext;
  readonly settings: WebSettings;
  readonly exports: readonly unknown[];
  readonly converters: Converters;
  /** Those that can make an object or a list of a body. */
  readonly structureReaders: Converters;
  /** Whether an object can only ever be written as JSON. */
  readonly isPlainJson: boolean;
  readonly paging: Paging;
  readonly multipart: Multipart;

  constructor(context: RunningContext, settings: WebSettings, exports: readonly unknown[]) {
    const { converters = [], defaultConverters = true } = settings;
    this.context = context;
    this.settings = settings;
    this.exports = exports;
    this.converters = new Converters([...converters, ...(defaultConverters ? BUILT_IN_CONVERTERS : [])]);
    this.structureReaders = new Converters([...converters, ...(defaultConverters ? [JSON_CONVERTER] : [])]);
    this.isPlainJson = defaultConverters && converters.length === 0;
    this.paging = new Paging(settings.paging);
    this.multipart = new Multipart(settings.multipart ?? {});
  }

  checksOf(declared: readonly CheckDeclaration[]): Promise<Check[]> {
    return Promise.all(declared.map(async (check) => checkOf(await this.#sourceOf(check))));
  }

  #sourceOf(check: CheckDeclaration): unknown {
    if (check === 'default') return this.settings.validator;
    if ('export' in check) return this.exports[check.export];
    return 'bean' in check ? this.context.getBeanAsync(check.bean) : check.schema;
  }
}
