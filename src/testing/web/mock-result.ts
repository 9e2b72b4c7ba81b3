import type { Outcome } from '../../modules/web/exchange/request.js';

export interface ReceivedEvent {
  /** `message` if it has no name. */
  readonly event: string;
  readonly data: string;
  readonly id?: string;
}

interface Received extends Outcome {
  readonly method: string;
  readonly url: string;
  readonly status: number;
  readonly headers: MockResult['headers'];
  readonly bytes: Uint8Array;
}

/** A response, and what happened on the way to it. */
export class MockResult {
  readonly method: string;
  /** The path and query that were asked for last. */
  readonly url: string;
  readonly status: number;
  /** By their names in lower case. Only `set-cookie` is an array. */
  readonly headers: Readonly<Record<string, string | undefined>> & {
    readonly 'set-cookie'?: readonly string[];
  };
  readonly bytes: Uint8Array;
  readonly text: string;
  /** The Location of a 3xx response. */
  readonly redirectedUrl: string | undefined;
  /** As `bean.method`. Undefined if no route matched. */
  readonly handler: string | undefined;
  readonly viewName: string | undefined;
  /** The very objects that the view was given. */
  readonly model: Readonly<Record<string, unknown>>;
  /** What was thrown, also if an exception handler dealt with it. */
  readonly error: unknown;

  /** @internal */
  constructor({ method, url, status, headers, bytes, handler, modelAndView, error }: Received) {
    this.method = method;
    this.url = url;
    this.status = status;
    this.headers = headers;
    this.bytes = bytes;
    this.text = new TextDecoder().decode(bytes);
    this.redirectedUrl = status >= 300 && status < 400 ? headers.location : undefined;
    this.handler = handler?.beanName && `${handler.beanName}.${handler.methodName}`;
    this.viewName = typeof modelAndView?.view === 'string' ? modelAndView.view : undefined;
    this.model = modelAndView?.model ?? {};
    this.error = error;
  }

  /** Throws if the body is not JSON. */
  get json(): unknown {
    try {
      return JSON.parse(this.text);
    } catch (cause) {
      throw new Error(`The body is not JSON.\n\n${this.toString()}`, { cause });
    }
  }

  /** The server-sent events in the body. */
  get events(): ReceivedEvent[] {
    return eventsIn(this.text);
  }

  /** A summary, as failed expectations show it. */
  toString(): string {
    const facts = {
      Request: `${this.method} ${this.url}`,
      Handler: this.handler,
      Status: this.status,
      Type: this.headers['content-type'],
      Location: this.headers.location,
      View: this.viewName,
      Model: Object.keys(this.model).join(', '),
      Error: this.error === undefined ? undefined : String(this.error),
      Body: this.text.length > SHOWN_LENGTH ? `${this.text.slice(0, SHOWN_LENGTH)}…` : this.text,
    };
    return Object.entries(facts)
      .filter(([, value]) => value)
      .map(([name, value]) => `  ${`${name}:`.padEnd(10)}${value}`)
      .join('\n');
  }
}

const SHOWN_LENGTH = 1000;

/** @internal Those that are complete and have data, which are the ones that a browser fires. */
export function eventsIn(text: string): ReceivedEvent[] {
  const blocks = text.replace(/\r\n?/g, '\n').split('\n\n').slice(0, -1);
  return blocks.flatMap((block) => {
    const fields = block.split('\n').map((line) => /^([^:]*):? ?(.*)$/s.exec(line)!);
    const valuesOf = (name: string): string[] =>
      fields.filter((field) => field[1] === name).map((field) => field[2]!);
    const [data, id] = [valuesOf('data'), valuesOf('id').at(-1)];
    if (data.length === 0) return [];
    return {
      event: valuesOf('event').at(-1) || 'message',
      data: data.join('\n'),
      ...(id !== undefined && { id }),
    };
  });
}
