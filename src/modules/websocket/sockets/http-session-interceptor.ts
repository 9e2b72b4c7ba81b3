import type { WebRequest } from '../../web/exchange/request.js';
import type { WebResponse } from '../../web/exchange/response.js';
import type { Handshake, HandshakeInterceptor } from '../roles.js';

/** Copies the attributes that the HTTP session has at the handshake to the WebSocket's session. */
export class HttpSessionHandshakeInterceptor implements HandshakeInterceptor {
  /** None stands for all. */
  attributeNames: readonly string[];
  /** Whether to start an HTTP session for a client that has none. */
  createSession = false;

  constructor(attributeNames: readonly string[] = []) {
    this.attributeNames = attributeNames;
  }

  beforeHandshake(request: WebRequest, _response: WebResponse, { attributes }: Handshake): void {
    const session = request.getSession(this.createSession);
    for (const name of session?.getAttributeNames() ?? []) {
      if (this.attributeNames.length === 0 || this.attributeNames.includes(name))
        attributes.set(name, session!.getAttribute(name));
    }
  }
}
