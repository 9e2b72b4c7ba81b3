import type { WebRequest } from '../exchange/request.js';
import type { WebResponse } from '../exchange/response.js';
import type { Filter, FilterChain } from '../roles.js';

/** With GET among them, a form could get round the CSRF check. */
const METHODS = new Set(['PUT', 'PATCH', 'DELETE']);

/**
 * Lets a URL-encoded form, which a browser can only POST, reach a PUT, PATCH or DELETE route.
 *
 * ```html
 * <input type="hidden" name="_method" value="DELETE">
 * ```
 */
export class HiddenHttpMethodFilter implements Filter {
  methodParam: string = '_method';

  doFilter(request: WebRequest, _response: WebResponse, chain: FilterChain): Promise<void> {
    const method = request.form?.get(this.methodParam)?.toUpperCase() ?? '';
    if (request.method === 'POST' && METHODS.has(method)) {
      request.method = method;
      // Binding would take _method for the marker of an unticked checkbox named method.
      request.form = new URLSearchParams([...request.form!].filter(([name]) => name !== this.methodParam));
    }
    return chain.doFilter();
  }
}
