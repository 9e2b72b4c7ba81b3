import type { WebRequest } from '../exchange/request.js';
import { saveFlash } from '../sessions/flash.js';
import { link } from './link.js';
import type { RedirectAttributes } from './model.js';

/** Answers with a redirect to `target`, which is what follows `redirect:`. */
export function redirect(
  target: string,
  attributes: RedirectAttributes | undefined,
  request: WebRequest,
  status?: number,
): void {
  const location = link(target, attributes?.asObject() ?? {}, request.pathVariables);
  if (attributes?.flash.size) saveFlash(request, attributes.flash, location);
  request.response.redirect(location, status);
}
