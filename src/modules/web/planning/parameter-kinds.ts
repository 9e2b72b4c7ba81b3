import type { Target } from '../../../conversion/target.js';
import { targetOf } from '../../../conversion/target-of.js';
import { isOwnType } from '../../../planning/beans/own-types.js';
import { withoutNothing } from '../../../reflection/relations.js';
import type { Type } from '../../../reflection/type.js';
import type { GivenSource } from '../declarations.js';

/** What the declared type of a parameter says about where its value comes from. */
export type Kind =
  GivenSource | 'pageable' | 'sort' | 'file' | 'files' | 'body-bytes' | 'text' | 'data' | 'unknown';

const OWN_TYPES = new Map<string, Kind>([
  ['WebRequest', 'request'],
  ['WebResponse', 'response'],
  ['HttpSession', 'session'],
  ['Model', 'model'],
  ['Errors', 'errors'],
  ['BindingResult', 'errors'],
  ['RedirectAttributes', 'redirect-attributes'],
  ['SessionStatus', 'session-status'],
  ['UriBuilder', 'uri-builder'],
  ['Pageable', 'pageable'],
  ['PageRequest', 'pageable'],
  ['Sort', 'sort'],
  ['MultipartFile', 'file'],
]);
const PLATFORM_TYPES = new Map<string | undefined, Kind>([
  ['global#Intl.Locale', 'locale'],
  ['global#AbortSignal', 'signal'],
  ['global#Buffer', 'body-bytes'],
  ['global#Uint8Array', 'body-bytes'],
  ['node:buffer#Buffer', 'body-bytes'],
  ['node:stream#Readable', 'body-stream'],
]);

/** In JavaScript without types, these names stand in for them. */
export const USUAL_NAMES = new Map<string | undefined, GivenSource | 'body' | 'pageable'>([
  ['request', 'request'],
  ['req', 'request'],
  ['response', 'response'],
  ['res', 'response'],
  ['session', 'session'],
  ['model', 'model'],
  ['errors', 'errors'],
  ['locale', 'locale'],
  ['pageable', 'pageable'],
  ['signal', 'signal'],
  ['body', 'body'],
]);

export function kindOf(declared: Type): Kind {
  const type = withoutNothing(declared);
  if (type.kind === 'array' && kindOf(type.element) === 'file') return 'files';
  const known =
    type.kind === 'object' && (isOwnType(type) ? OWN_TYPES.get(type.name) : PLATFORM_TYPES.get(type.id));
  if (known) return known;
  const target = targetOf(type);
  if (target.kind === 'any') return 'unknown';
  return isText(target) ? 'text' : 'data';
}

/** Whether one text, or a list of them, converts to it. */
export function isText(target: Target): boolean {
  switch (target.kind) {
    case 'array':
    case 'set':
      return isScalar(target.element);
    case 'tuple':
      return target.elements.every(isScalar);
    case 'union':
      return target.options.every(isText);
    default:
      return !['map', 'record', 'object', 'function'].includes(target.kind);
  }
}

function isScalar(target: Target): boolean {
  if (target.kind === 'union') return target.options.every(isScalar);
  return !['array', 'set', 'tuple'].includes(target.kind) && isText(target);
}
