import { METHODS } from 'node:http';
import type { Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import { didYouMean } from '../../../diagnostics/suggest.js';
import type { Conditions } from '../declarations.js';
import { parseMediaType } from '../http/media-type.js';
import { type PathPattern, combinePatterns } from '../http/path-pattern.js';
import type { Wiring } from './wiring.js';

/** Which requests a route takes, as an element or a decorator says it. */
export interface Mapping extends Readonly<Record<keyof Conditions | 'paths', readonly Word[]>> {
  readonly position: Position;
}

export const ANY_GET: Conditions = { methods: ['GET'], consumes: [], produces: [], params: [], headers: [] };

const HTTP_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
const EXPRESSION = /^(?:![^=!]+|[^=!]+(?:!?=.*)?)$/;

/** A method's mapping within that of its class. Its media types replace those of the class, and the rest add up. */
export function within(outer: Mapping | undefined, inner: Mapping, wiring: Wiring): Mapping {
  if (!outer) return inner;
  const resolved = (paths: readonly Word[], position: Position): Word[] =>
    paths.length === 0 ? [{ text: '', position }] : paths.flatMap((path) => wiring.resolved(path) ?? []);
  const paths = resolved(outer.paths, outer.position).flatMap((start) =>
    resolved(inner.paths, inner.position).map((end) => ({
      ...end,
      text: combinePatterns(start.text, end.text),
    })),
  );
  return {
    paths,
    methods: [...outer.methods, ...inner.methods],
    params: [...outer.params, ...inner.params],
    headers: [...outer.headers, ...inner.headers],
    consumes: inner.consumes.length > 0 ? inner.consumes : outer.consumes,
    produces: inner.produces.length > 0 ? inner.produces : outer.produces,
    position: inner.position,
  };
}

export function patternsOf(
  { paths, position }: Mapping,
  wiring: Wiring,
): { pattern: PathPattern; position: Position }[] {
  return (paths.length > 0 ? paths : [{ text: '/', position }]).flatMap((written) => {
    const path = wiring.resolved(written);
    const pattern = path && wiring.pattern({ ...path, text: path.text.replace(/^\/?/, '/') });
    return pattern ? { pattern, position: written.position } : [];
  });
}

export function conditionsOf(mapping: Mapping, wiring: Wiring): Conditions {
  function checked(
    words: readonly Word[],
    kind: string,
    remedyFor: (text: string) => string | undefined,
  ): string[] {
    const texts = words.flatMap((written) => {
      const word = wiring.resolved(written);
      if (!word) return [];
      const remedy = remedyFor(word.text);
      if (!remedy) return word.text;
      wiring.refuse(`'${word.text}' is not ${kind}`, remedy, word.position);
      return [];
    });
    return [...new Set(texts)];
  }
  const mediaTypes = (words: readonly Word[]): string[] =>
    checked(words, 'a media type', (text) =>
      parseMediaType(text.replace(/^!/, '')) ? undefined : 'Write one such as application/json.',
    );
  const expressions = (words: readonly Word[]): string[] =>
    checked(words, 'a condition', (text) =>
      EXPRESSION.test(text) ? undefined : 'Write name, !name, name=value or name!=value.',
    );
  const methods = checked(mapping.methods, 'an HTTP method', (text) =>
    METHODS.includes(text.toUpperCase())
      ? undefined
      : didYouMean(text.toUpperCase(), HTTP_METHODS, 'Write one such as GET or POST.'),
  );
  return {
    methods: [...new Set(methods.map((method) => method.toUpperCase()))],
    consumes: mediaTypes(mapping.consumes),
    produces: mediaTypes(mapping.produces),
    params: expressions(mapping.params),
    headers: expressions(mapping.headers),
  };
}
