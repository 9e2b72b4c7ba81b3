import { ResponseStatusError } from '../errors.js';
import type { WebRequest } from '../exchange/request.js';
import { checkedMediaType } from './converters.js';

export interface NegotiationSettings {
  readonly parameter?: string;
  readonly defaultType?: string;
  readonly mediaTypes?: Record<string, string>;
}

const USUAL_TYPES = {
  json: 'application/json',
  xml: 'application/xml',
  html: 'text/html',
  text: 'text/plain',
  csv: 'text/csv',
};

/** Gives a function that tells what a request asks for, in the form of an Accept header. */
export function acceptance(settings: NegotiationSettings = {}): (request: WebRequest) => string | undefined {
  const { parameter, defaultType } = settings;
  const mediaTypes = new Map(Object.entries({ ...USUAL_TYPES, ...settings.mediaTypes }));
  for (const text of [...mediaTypes.values(), defaultType ?? '*/*']) checkedMediaType(text);
  return (request) => {
    const format = parameter && request.query.get(parameter);
    if (format && !mediaTypes.has(format))
      throw new ResponseStatusError(
        406,
        `The parameter '${parameter}' must be one of: ${[...mediaTypes.keys()].join(', ')}.`,
      );
    if (format) return mediaTypes.get(format);
    const { accept = '*/*' } = request.headers;
    return defaultType && accept === '*/*' ? `${defaultType}, */*;q=0.9` : request.headers.accept;
  };
}

export function notAcceptable(offered: readonly string[]): ResponseStatusError {
  const types = [...new Set(offered)].filter((type) => !type.includes('*'));
  return new ResponseStatusError(406, `The response can be had only as ${types.join(', ')}.`);
}

export function unsupportedType(supported: readonly string[]): ResponseStatusError {
  const accept = [...new Set(supported)].join(', ');
  const detail = accept ? `The Content-Type must be one of: ${accept}.` : undefined;
  return new ResponseStatusError(415, detail, { headers: { accept: accept || undefined } });
}
