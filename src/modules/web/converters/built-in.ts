import { types } from 'node:util';
import { decodeText } from '../http/media-type.js';
import type { HttpMessageConverter } from '../roles.js';
import { fromJson, toJson } from './json.js';

const BYTES: HttpMessageConverter = {
  getSupportedMediaTypes: () => ['application/octet-stream'],
  read: (body) => body,
  canWrite: types.isUint8Array,
  write: (value) => value as Uint8Array,
};

const TEXT: HttpMessageConverter = {
  getSupportedMediaTypes: () => ['text/plain'],
  read: decodeText,
  canWrite: (value) => typeof value === 'string',
  write: (value) => value as string,
};

export const JSON_CONVERTER: HttpMessageConverter = {
  getSupportedMediaTypes: () => ['application/json', 'application/*+json'],
  read: (body, contentType) => fromJson(decodeText(body, contentType)),
  canWrite: (value) => !types.isUint8Array(value),
  write: toJson,
};

/** In the order that they are asked. */
export const BUILT_IN_CONVERTERS: readonly HttpMessageConverter[] = [BYTES, TEXT, JSON_CONVERTER];
