import { ConversionError, convert } from '../../../conversion/convert.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Word } from '../../../definitions/value.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { childrenOf, isLiteral } from '../../web/planning/settings.js';
import { defaultHeaders } from '../client/headers.js';
import { checkedLimit } from '../client/limits.js';
import { baseUrlOf } from '../client/urls.js';
import { checkedToken } from '../remoting/token.js';

const LIMITS = [
  ['timeout', 'duration'],
  ['idle-timeout', 'duration'],
  ['max-response-size', 'data-size'],
  ['max-redirects', 'number'],
] as const;

/** Tries what is written out on the rules that hold at the start. A placeholder is left until then. */
export function checkSettings(element: NamespaceElement, { problems }: ModuleSite): void {
  function attempt(word: Word | undefined, use: (text: string) => unknown): void {
    if (!word || !isLiteral(word)) return;
    try {
      use(word.text);
    } catch (error) {
      // Planning the bean reports that one.
      if (error instanceof ConversionError) return;
      const [message = '', remedy = 'Correct it.'] = (error as Error).message.split(/\. (\p{Lu}.*)/su);
      problems.add({ code: 'invalid-value', message, remedy, position: word.position });
    }
  }

  const { attributes } = element;
  attempt(attributes.get('base-url'), baseUrlOf);
  if (!attributes.has('client')) attempt(attributes.get('url'), baseUrlOf);
  attempt(attributes.get('token'), checkedToken);
  for (const [name, kind] of LIMITS)
    attempt(attributes.get(name), (text) => checkedLimit(name, convert(text, { kind }) as number));
  for (const header of childrenOf([element], 'header')) {
    const value = header.attributes.get('value')!;
    attempt(header.attributes.get('name'), (name) =>
      defaultHeaders({ [name]: isLiteral(value) ? value.text : '' }, attributes.has('base-url')),
    );
  }
}
