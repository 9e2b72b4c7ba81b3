import { readFileSync } from 'node:fs';
import { CompletionItemKind as Kind } from 'vscode-languageserver';
import { targetOf } from '../conversion/target-of.js';
import type { Target } from '../conversion/target.js';
import { describeLine } from '../diagnostics/position.js';
import { Fit, fitOf } from '../planning/beans/fit.js';
import { cached } from '../reflection/lazy.js';
import { describeType } from '../reflection/relations.js';
import type { Type } from '../reflection/type.js';
import { ownFile } from '../resources/own-files.js';
import type { Model } from './model.js';
import type { Role } from './outline/mention.js';
import { type Declared, typeOfSlot } from './slots.js';

export interface Suggestion {
  readonly label: string;
  readonly kind: Kind;
  readonly detail?: string;
  /** When it is not the label. */
  readonly text?: string;
}

interface Schema {
  readonly definitions?: Record<string, Schema>;
  readonly properties?: Record<string, Schema>;
  readonly items?: Schema;
  readonly enum?: unknown[];
}

const choicesByKey = new Map<string, string[]>();

/** The beans that suit the place best come first. */
export function beanNames(
  { slot, from, isParent }: Role & { kind: 'reference' },
  model: Model,
): Suggestion[] {
  const { catalog, definitions, aliases } = model.planning;
  const declared = typeOfSlot(slot, model);
  const wanted =
    declared.kind === 'array' || declared.kind === 'set' ? [declared, declared.element] : [declared];
  const own = from?.names[0]?.text;
  const ranked = [...definitions.keys(), ...aliases.keys()].flatMap((label) => {
    const bean = catalog.find(label);
    if (bean?.definition.name === undefined || bean.name === own) return [];
    const { abstract, position } = bean.definition;
    if (abstract && !isParent) return [];
    const typed = catalog.types.productOf(bean.definition);
    const rank = isParent
      ? Number(abstract)
      : Math.max(Fit.none, ...wanted.map((type) => fitOf(typed, type)));
    const detail = typed.type.kind === 'unknown' ? describeLine(position) : describeType(typed.type);
    // The container's own beans, such as `environment`, are seldom meant.
    return { label, kind: Kind.Reference, detail, rank: position.file === '' ? -1 : rank };
  });
  return ranked.sort((a, b) => b.rank - a.rank);
}

export function members(declared: readonly Declared[], kind: Kind): Suggestion[] {
  return declared.map(({ name, type }) => ({ label: name, kind, detail: describeType(type) }));
}

/** The texts that a type takes, if they are few. */
export function literals(type: Type): Suggestion[] {
  return choicesOf(targetOf(type)).map((label) => ({ label, kind: Kind.EnumMember }));
}

export function settingValues(key: string, { planning }: Model): Suggestion[] {
  const labels =
    key === 'scope' ? [...planning.scopes] : cached(choicesByKey, key, () => choicesInSchema(key));
  return labels.map((label) => ({ label, kind: Kind.EnumMember }));
}

function choicesOf(target: Target): string[] {
  switch (target.kind) {
    case 'boolean':
      return ['true', 'false'];
    case 'choice':
      return target.choices.map(([text]) => text);
    case 'union':
      return target.options.flatMap(choicesOf);
    case 'array':
    case 'set':
      return choicesOf(target.element);
    default:
      return [];
  }
}

function choicesInSchema(key: string): string[] {
  const read = (name: string): Schema =>
    JSON.parse(readFileSync(ownFile(`schemas/${name}.schema.json`), 'utf8')) as Schema;
  const own = Object.values(read('beans').definitions ?? {}).flatMap(
    ({ properties }) => properties?.[key]?.enum ?? [],
  );
  return [...new Set((own.length > 0 ? own : choicesWithin(read('mvc'), key)).map(String))];
}

function choicesWithin({ properties = {}, items }: Schema, key: string): unknown[] {
  const parts = [...Object.values(properties), ...(items ? [items] : [])];
  return [...(properties[key]?.enum ?? []), ...parts.flatMap((part) => choicesWithin(part, key))];
}
