import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { saveFlash } from '../sessions/flash.js';
import { link } from './link.js';
import type { Attributes, RedirectAttributes } from './model.js';

/** Answers with a redirect to `target`, which is what follows `redirect:`. */
export function redirect(
  target: string,
  attributes: RedirectAttributes | undefined,
  request: WebRequest,
  status?: number,
): void {
  const location = locationOf(target, attributes?.asObject() ?? {}, request);
  if (attributes?.flash.size) saveFlash(request, attributes.flash, location);
  request.response.redirect(location, status);
}

function locationOf(target: string, attributes: Attributes, request: WebRequest): string {
  try {
    return link(target, attributes, request.pathVariables);
  } catch (cause) {
    if (!(cause instanceof URIError)) throw cause;
    throw new ResponseStatusError(400, 'A value cannot stand in the URL to redirect to.', { cause });
  }
}
