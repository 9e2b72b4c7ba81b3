import { createHash } from 'node:crypto';
import { types } from 'node:util';
import type { WebRequest } from '../exchange/request.js';
import type { WebResponse } from '../exchange/response.js';
import { isNotModified } from '../http/conditional.js';
import type { Filter, FilterChain } from '../roles.js';

/**
 * Tags each response to a GET with a hash of its body, and answers 304 to a client that has it already.
 * That saves the transfer, and none of the work. Streams are left alone.
 *
 * ```xml
 * <bean class="beanwire/web#ShallowEtagHeaderFilter"/>
 * ```
 */
export class ShallowEtagHeaderFilter implements Filter {
  /** For when something further out, such as a proxy that compresses, changes the bytes. */
  writeWeakETag: boolean = false;

  async doFilter(request: WebRequest, response: WebResponse, chain: FilterChain): Promise<void> {
    await chain.doFilter();
    const { body, status } = response;
    if (status !== 200 || (request.method !== 'GET' && request.method !== 'HEAD')) return;
    if (typeof body !== 'string' && !types.isUint8Array(body)) return;
    if (/\bno-store\b/i.test(response.getHeader('cache-control') ?? '')) return;
    const modified = response.getHeader('last-modified');
    const tag = response.getHeader('etag') ?? this.#tagOf(body);
    if (isNotModified(request, response, tag, modified ? new Date(modified) : undefined))
      response.removeHeader('content-type').removeHeader('content-length');
  }

  #tagOf(body: string | Uint8Array): string {
    const hash = createHash('sha256').update(body).digest('base64url').slice(0, 27);
    return `${this.writeWeakETag ? 'W/' : ''}"${hash}"`;
  }
}
