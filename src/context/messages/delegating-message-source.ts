import type { MessageRequest, MessageSource } from './message-source.js';
import { StaticMessageSource } from './static-message-source.js';

/** The source of a context that defines none. It has no messages, and leaves every answer to its parent. */
export class DelegatingMessageSource implements MessageSource {
  parentMessageSource: MessageSource | undefined;

  constructor(parentMessageSource?: MessageSource) {
    this.parentMessageSource = parentMessageSource;
  }

  getMessage(...request: MessageRequest): string {
    const source = this.parentMessageSource ?? new StaticMessageSource();
    // In the form that it came in, which may be the only one that a user's own source implements.
    return Reflect.apply(source.getMessage, source, request);
  }
}
