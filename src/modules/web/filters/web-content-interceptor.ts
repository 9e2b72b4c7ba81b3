import { validateHeaderValue } from 'node:http';
import type { WebRequest } from '../exchange/request.js';
import type { WebResponse } from '../exchange/response.js';
import type { CacheControl } from '../http/cache-control.js';
import type { HandlerInterceptor } from '../roles.js';

/**
 * Gives a Cache-Control header to the responses that have none. Map it to paths as any interceptor.
 *
 * ```xml
 * <bean class="beanwire/web#WebContentInterceptor">
 *   <constructor-arg value="max-age=60, private"/>
 * </bean>
 * ```
 */
export class WebContentInterceptor implements HandlerInterceptor {
  readonly #header: string;
  readonly #forbidsKeeping: boolean;

  constructor(cacheControl: string | CacheControl) {
    this.#header = String(cacheControl);
    this.#forbidsKeeping = /\bno-store\b/i.test(this.#header);
    validateHeaderValue('cache-control', this.#header);
  }

  preHandle(request: WebRequest, response: WebResponse): void {
    response.beforeSend(() => {
      // An error, or the answer to a change, is not what the header was meant to keep.
      const isContent = response.status < 400 && (request.method === 'GET' || request.method === 'HEAD');
      if ((isContent || this.#forbidsKeeping) && response.getHeader('cache-control') === undefined)
        response.setHeader('cache-control', this.#header);
    });
  }
}
