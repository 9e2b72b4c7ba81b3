import { type Node, fieldsOf, get, itemsOf, wordAt, wordOf } from '../../readers/document.js';
import { trim } from '../../readers/names.js';
import { isForeign } from '../../readers/xml/translation.js';
import { descriptionOf } from '../comments/xml-layout.js';
import { offsetOf } from '../written-value.js';
import type { Origin } from './origin.js';
import {
  type Member,
  type Yaml,
  block,
  canBeKeys,
  mappingOf,
  oneOrMany,
  pair,
  runsOf,
  sequenceOf,
  setting,
  text,
} from './tree.js';
import { nameOf, yamlBean } from './yaml-bean.js';
import { bodyOf, yamlElement } from './yaml-element.js';
import { textOf } from './yaml-value.js';

type Run = [section: string, statements: Node[]];

const CONTEXT = 'context:';

/** The members of a whole document. */
export function yamlDocument(document: Node, origin: Origin): Member[] {
  const declarations = Array.from(origin.declared, ([prefix, uri]) => pair(prefix, text(uri)));
  const namespaces = declarations.length > 0 ? [pair('namespaces', block(mappingOf(declarations)))] : [];
  // Without one of these keys, nothing would tell it from other YAML.
  return [...namespaces, ...withOneOf(['beans', 'imports', 'profiles'], yamlBlock(document, origin))];
}

function yamlBlock(node: Node, origin: Origin): Member[] {
  const description = descriptionOf(origin.elementOf(node));
  const settings = [...fieldsOf(node)]
    .filter(({ key }) => key.text !== 'beans' && key.text !== 'namespaces')
    .map(({ key, value }) => pair(key.text, setting(wordOf(value)!.text)));
  return [
    ...(description ? [pair('description', text(trim(description.text)), offsetOf(description))] : []),
    ...settings,
    ...yamlStatements(itemsOf(get(node, 'beans')), origin),
  ];
}

/** A key can be used once. So the statements at either end get their own keys, and `beans` takes the rest. */
function yamlStatements(statements: readonly Node[], origin: Origin): Member[] {
  const middle: Run[] = runsOf(statements, (statement) => sectionOf(statement, origin));
  const used = new Set(['beans']);
  const peel = (end: 0 | -1): Member[] => {
    const sections: Member[] = [];
    for (let run; (run = middle.at(end)) && !used.has(run[0]); middle.splice(end, 1)) {
      const section = yamlSection(run, origin);
      if (!section) break;
      used.add(run[0]);
      sections.push(section);
    }
    return sections;
  };
  const first = peel(0);
  const last = peel(-1).reverse();
  const rest = middle.flatMap(([, run]) => run);
  const beans = rest.length > 0 ? [pair('beans', yamlBeans(rest, origin))] : [];
  return withContextGrouped([...first, ...beans, ...last]);
}

function kindOf(statement: Node, origin: Origin): string {
  const element = origin.elementOf(statement);
  return isForeign(element) ? 'element' : element.localName;
}

function sectionOf(statement: Node, origin: Origin): string {
  const kind = kindOf(statement, origin);
  if (kind === 'element') return idOf(statement) === undefined ? origin.keyOf(statement) : 'beans';
  if (kind === 'beans') return wordAt(statement, 'profile')?.text.trim() ? 'profiles' : 'beans';
  return kind === 'import' ? 'imports' : kind === 'alias' ? 'aliases' : 'beans';
}

function idOf(holder: Node): string | undefined {
  return wordAt(bodyOf(holder), 'id')?.text;
}

/** Undefined if the statements do not fit under their own key. */
function yamlSection([section, statements]: Run, origin: Origin): Member | undefined {
  const each = (write: (statement: Node) => Yaml, keys?: readonly string[]): Member[] =>
    statements.map((statement, at) => ({
      key: keys && text(keys[at]!),
      value: write(statement),
      from: offsetOf(statement),
    }));
  const keyedBy = (label: string, write: (statement: Node) => Yaml): Member | undefined => {
    const keys = statements.map((statement) => wordAt(statement, label)?.text);
    return canBeKeys(keys) ? pair(section, block(mappingOf(each(write, keys)))) : undefined;
  };
  switch (section) {
    case 'imports':
      return pair(section, block(sequenceOf(each((statement) => textOf(get(statement, 'import'))))));
    case 'aliases':
      return keyedBy('alias', (statement) => textOf(get(statement, 'name')));
    case 'profiles':
      return keyedBy('profile', (statement) =>
        block(mappingOf(without('profile', yamlBlock(statement, origin)))),
      );
    default:
      return oneOrMany(
        section,
        each((statement) => yamlElement(bodyOf(statement), origin)),
      );
  }
}

function yamlBeans(statements: readonly Node[], origin: Origin): Yaml {
  const kinds = statements.map((statement) => kindOf(statement, origin));
  const names = statements.map((statement, at) =>
    kinds[at] === 'bean' ? nameOf(statement) : kinds[at] === 'element' ? idOf(statement) : undefined,
  );
  const isKeyed = canBeKeys(names);
  const members = statements.map((statement, at): Member => {
    const name = isKeyed ? names[at] : undefined;
    return {
      key: name === undefined ? undefined : text(name),
      value: yamlStatement(statement, origin, name),
      from: offsetOf(statement),
      isBean: kinds[at] === 'bean' || kinds[at] === 'element',
    };
  });
  return block(isKeyed ? mappingOf(members) : sequenceOf(members));
}

function yamlStatement(statement: Node, origin: Origin, name: string | undefined): Yaml {
  const copied = (key: string): Member => pair(key, textOf(get(statement, key)));
  switch (kindOf(statement, origin)) {
    case 'import':
      return block(mappingOf([copied('import')]));
    case 'alias':
      return mappingOf([copied('name'), copied('alias')]);
    case 'beans':
      return block(mappingOf(withOneOf(['beans', 'profile'], yamlBlock(statement, origin))));
    case 'element': {
      const body = yamlElement(bodyOf(statement), origin);
      const members = name === undefined ? body.members : without('id', body.members);
      return block(mappingOf([pair(origin.keyOf(statement), { ...body, members })]));
    }
    default:
      return block(yamlBean(statement, origin, name));
  }
}

/** Writes `context: { a: …, b: … }` for the first elements of that namespace that stand together. */
function withContextGrouped(members: readonly Member[]): Member[] {
  const runs = runsOf(members, ({ key }) => (key!.text.startsWith(CONTEXT) ? CONTEXT : ''));
  const first = runs.find(([prefix]) => prefix === CONTEXT)?.[1];
  const unprefixed = (member: Member): Member => ({
    ...member,
    key: text(member.key!.text.slice(CONTEXT.length)),
  });
  return runs.flatMap(([, run]) =>
    run === first ? pair('context', block(mappingOf(run.map(unprefixed)))) : run,
  );
}

function without(unwanted: string, members: readonly Member[]): Member[] {
  return members.filter(({ key }) => key!.text !== unwanted);
}

/** Adds an empty `beans` unless one of the keys is there. */
function withOneOf(keys: readonly string[], members: Member[]): Member[] {
  return members.some(({ key }) => keys.includes(key!.text))
    ? members
    : [...members, pair('beans', mappingOf([]))];
}
