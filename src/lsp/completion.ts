import { type CompletionItem, CompletionItemKind as Kind } from 'vscode-languageserver';
import { formatOf } from '../readers/recognise.js';
import type { Model } from './model.js';
import type { Mention } from './outline/mention.js';
import { mentionBeingTyped } from './outline/outline.js';
import type { Token } from './outline/tree.js';
import { knownKeys, placeholderAt } from './placeholders.js';
import { rangeOf } from './places.js';
import { alternativesTo, factoryMethodsOf, methodsOf, typeOfSlot } from './slots.js';
import { type Offer, classes, locations } from './suggest-files.js';
import { type Suggestion, beanNames, literals, members, settingValues } from './suggestions.js';

const XML_ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '"': '&quot;',
  "'": '&apos;',
};
const NEEDS_YAML_QUOTES = /^[-?&*!|>%@`"'#]|[,[\]{}]|: | #/;

export function complete(offset: number, model: Model): CompletionItem[] {
  const { source } = model;
  const mention = mentionBeingTyped(source, offset);
  if (!mention) return [];
  const { token } = mention;

  const placeholder = placeholderAt(token, offset, model);
  if (placeholder && offset >= placeholder.key.start) {
    const { key, isClosed, syntax } = placeholder;
    const keys = Array.from(knownKeys(model), ([label, detail]) => {
      return { label, detail, kind: Kind.Variable, text: isClosed ? label : label + syntax.suffix };
    });
    return itemsOf(
      keys,
      { ...key, isQuoted: true },
      key.start,
      isClosed ? key.start + key.text.length : offset,
      model,
    );
  }

  const { kept, suggestions } = offerFor(mention, token.text.slice(0, offset - token.start), model);
  // The rest of the word is replaced too, but not the next step of a path.
  const rest = /^[^\s/#]*/.exec(token.text.slice(offset - token.start))![0];
  const end = offset + (mention.kind === 'slot' ? rest.replace(/[.[].*/, '') : rest).length;
  return itemsOf(suggestions, token, token.start + kept, end, model);
}

function offerFor(mention: Mention, typed: string, model: Model): Offer {
  const whole = (suggestions: readonly Suggestion[]): Offer => ({ kept: 0, suggestions });
  switch (mention.kind) {
    case 'reference':
      return whole(beanNames(mention, model));
    case 'class':
      return classes(typed, model);
    case 'slot': {
      if (typed.endsWith(':')) return whole([]);
      const kept = mention.slot.kind === 'property' ? typed.lastIndexOf('.') + 1 : 0;
      const alternatives = alternativesTo(mention.slot, typed.slice(0, Math.max(0, kept - 1)), model);
      return { kept, suggestions: members(alternatives, Kind.Property) };
    }
    case 'method':
      return whole(members(methodsOf(model.makerOf(mention.bean).type), Kind.Method));
    case 'factory-method':
      return whole(members(factoryMethodsOf(mention.bean, model), Kind.Method));
    case 'import':
    case 'property-file':
    case 'placeholder-file':
      return locations(typed, mention.kind === 'import', model);
    case 'setting':
      return whole(settingValues(mention.key, model));
    case 'value':
      return whole(typed.includes('\n') ? [] : literals(typeOfSlot(mention.slot, model)));
    case 'declaration':
      return whole([]);
  }
}

function itemsOf(
  all: readonly Suggestion[],
  token: Token,
  start: number,
  end: number,
  { source }: Model,
): CompletionItem[] {
  const range = rangeOf(source.span(start, end));
  const escaped = (text: string): string => {
    if (formatOf(source) === 'xml') return text.replace(/[&<"']/g, (character) => XML_ESCAPES[character]!);
    return !token.isQuoted && start === token.start && NEEDS_YAML_QUOTES.test(text)
      ? JSON.stringify(text)
      : text;
  };
  return all.map(({ label, kind, detail, text = label }, rank) => ({
    label,
    kind,
    detail,
    sortText: String(rank).padStart(6, '0'),
    textEdit: { range, newText: escaped(text) },
  }));
}
