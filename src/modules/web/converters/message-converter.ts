import type { Readable } from 'node:stream';

type Written = string | Uint8Array | Readable;

/** Turns bodies into values and back. It needs only the half that it serves. */
export interface HttpMessageConverter {
  /** They may have wildcards, as `application/*+json` has. */
  getSupportedMediaTypes(): readonly string[];
  /** `contentType` is the whole header, with its charset. In a server, what this throws gives a 400. */
  read?(body: Buffer, contentType: string): unknown;
  /** Without this, it writes any value. */
  canWrite?(value: unknown): boolean;
  write?(value: unknown, mediaType: string): Written | Promise<Written>;
}
