import { isPlainObject } from '../../../conversion/values.js';
import { decapitalised } from '../../../definitions/letter-case.js';
import type { Call } from '../arguments/call.js';
import type { HandlerDeclaration } from '../declarations.js';
import type { WebRequest } from '../exchange/request.js';
import type { View } from '../roles.js';
import { Model, ModelAndView } from '../views/model.js';
import { ResponseEntity } from './response-entity.js';
import { isStreamed } from './streams.js';

/** The view that a result asks for, with the whole model. Undefined for a result that is a body. */
export function viewResult(
  result: unknown,
  { returnsView, view, status }: HandlerDeclaration,
  call: Call,
): ModelAndView | undefined {
  if (result instanceof ModelAndView)
    return new ModelAndView(result.view, { ...call.model.asObject(), ...result.model }, result.status);
  if (!returnsView || result instanceof ResponseEntity || ArrayBuffer.isView(result)) return undefined;
  const { request, model } = call;
  if (typeof result === 'string' || isView(result)) return new ModelAndView(result, model.asObject());
  if (result === undefined || result === null) {
    const { response } = request;
    const isAnswered = response.body !== undefined || (status !== undefined && view === undefined);
    return isAnswered ? undefined : new ModelAndView(view ?? defaultViewName(request), model.asObject());
  }
  if (typeof result === 'object' && isStreamed(result)) return undefined;
  return new ModelAndView(view ?? defaultViewName(request), { ...model.asObject(), ...attributesOf(result) });
}

function isView(result: unknown): result is View {
  return typeof (result as View | undefined)?.render === 'function';
}

/** A plain object is the model. Anything else is in it, under the name of its class. */
function attributesOf(result: {}): Record<string, unknown> {
  if (result instanceof Model) return result.asObject();
  if (isPlainObject(result)) return result;
  const [sample, suffix] = Array.isArray(result) ? [result[0] as unknown, 'List'] : [result, ''];
  const name = (sample as object | undefined)?.constructor?.name;
  return name ? { [decapitalised(name) + suffix]: result } : {};
}

/** `pets/list` for `/pets/list.html`. With no colon, a path cannot be taken for a redirect. */
export function defaultViewName({ segments }: WebRequest): string {
  return (
    segments
      .filter(Boolean)
      .join('/')
      .replace(/\.[^./]*$/, '')
      .replaceAll(':', '_') || 'index'
  );
}
