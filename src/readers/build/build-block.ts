import type { Block, Statement } from '../../definitions/block.js';
import type { Word } from '../../definitions/value.js';
import type { Position } from '../../diagnostics/position.js';
import { fieldsOf, get, isNull, itemsOf, wordOf, type Field, type Node, type Scalar } from '../document.js';
import { BEAN_KEYS, buildBean } from './build-bean.js';
import { buildElements } from './build-element.js';
import { scopeOf, type Scope } from './scope.js';

export const SETTINGS = /^(?:\$schema|description|namespaces|profile|default-.*|x-.*)$/;

/** The statements of a document, or of a block nested in one, in the order written. `sequels` continue it. */
export function buildBlock(node: Node, outer: Scope, sequels: Iterable<Node> = []): Block {
  const scope = scopeOf(node, outer);
  if (node.kind !== 'mapping' && !isNull(node)) scope.report.incomplete = true;
  const statements = statementsOf(node, scope);
  for (const sequel of sequels) statements.push(...statementsOf(sequel, scopeOf(sequel, scope)));
  checkNamesAreUnique(statements, scope);
  const profile = profileOf(get(node, 'profile'));
  return { kind: 'block', ...(profile && { profile }), statements };
}

function profileOf(node: Node | undefined): Word | undefined {
  const text = itemsOf(node)
    .map((item) => wordOf(item)?.text)
    .join(',');
  return text.trim() === '' ? undefined : { text, position: node!.position };
}

function statementsOf(node: Node, scope: Scope): Statement[] {
  return [...fieldsOf(node)].flatMap((field) => statementsUnder(field, scope));
}

function statementsUnder(field: Field, scope: Scope): Statement[] {
  const { key, value } = field;
  switch (key.text) {
    case 'beans':
      if (value.kind !== 'mapping') return itemsOf(value).flatMap((item) => buildStatement(item, scope));
      return [...fieldsOf(value)].flatMap((entry) => buildBeanOrElements(entry.value, scope, entry.key));
    case 'imports':
      return itemsOf(value).flatMap((item) => buildImport(get(item, 'resource') ?? item, item, scope));
    case 'aliases':
      if (value.kind !== 'mapping') return itemsOf(value).flatMap((item) => buildStatementAlias(item, scope));
      return [...fieldsOf(value)].flatMap((entry) => buildAlias(entry.value, entry.key, entry.value, scope));
    case 'profiles':
      return [...fieldsOf(value)].map((entry) => inProfile(entry.key, buildBlock(entry.value, scope)));
    default:
      if (SETTINGS.test(key.text)) return [];
      if (scope.report.faulty.has(key)) scope.report.incomplete = true;
      return buildElements(field, scope).map((element) => ({ kind: 'element', element }));
  }
}

function inProfile({ text, position }: Scalar, block: Block): Block {
  return {
    kind: 'block',
    profile: { text, position },
    statements: block.profile ? [block] : block.statements,
  };
}

/** An item of `beans` when that is a sequence. */
function buildStatement(item: Node, scope: Scope): Statement[] {
  const resource = get(item, 'import');
  if (resource) return buildImport(resource, item, scope);
  if (get(item, 'alias')) return buildStatementAlias(item, scope);
  if (get(item, 'beans') || get(item, 'profile')) return [buildBlock(item, scope)];
  if (item.kind === 'mapping') return buildBeanOrElements(item, scope);
  scope.report.incomplete = true;
  return [];
}

function buildBeanOrElements(node: Node, scope: Scope, name?: Scalar): Statement[] {
  const [only] = node.kind === 'mapping' && node.fields.size === 1 ? node.fields.values() : [];
  if (!only || BEAN_KEYS.has(only.key.text) || scope.report.faulty.has(only.key)) {
    return [{ kind: 'bean', definition: buildBean(node, scope, name) }];
  }
  const elements = buildElements(only, scope);
  if (!name) return elements.map((element) => ({ kind: 'element', element }));

  if (elements.length !== 1 || (elements[0]!.attributes.get('id')?.text ?? name.text) !== name.text) {
    scope.report.addUnlessFaulty(node, {
      does: `needs one element under '${name.text}', with no other id`,
      remedy: "Give each element its own key under 'beans'; the key is its id.",
    });
  }
  if (elements.length === 0) scope.report.incomplete = true;
  const id: Word = { text: name.text, position: name.position };
  return elements.slice(0, 1).map((element) => ({
    kind: 'element',
    element: { ...element, attributes: new Map([...element.attributes, ['id', id]]) },
  }));
}

function buildImport(location: Node, owner: Node, { report }: Scope): Statement[] {
  const resource = wordOf(location);
  if (resource?.text.trim()) return [{ kind: 'import', resource }];
  report.addUnlessFaulty(owner, {
    does: 'has an import without a resource',
    remedy: 'Name the file to import.',
  });
  report.incomplete = true;
  return [];
}

function buildStatementAlias(item: Node, scope: Scope): Statement[] {
  return buildAlias(get(item, 'name'), get(item, 'alias'), item, scope);
}

function buildAlias(
  target: Node | undefined,
  added: Node | undefined,
  owner: Node,
  { report }: Scope,
): Statement[] {
  const name = wordOf(target);
  const alias = wordOf(added);
  if (name?.text.trim() && alias?.text.trim()) return [{ kind: 'alias', name, alias }];
  report.addUnlessFaulty(owner, {
    does: 'has an incomplete alias',
    remedy: "Give it the 'name' of a bean and the 'alias' to add.",
  });
  report.incomplete = true;
  return [];
}

function checkNamesAreUnique(statements: readonly Statement[], { report }: Scope): void {
  const used = new Map<string, Position>();
  for (const statement of statements) {
    if (statement.kind !== 'bean' || statement.definition.name === undefined) continue;
    const { name: bean, aliases, position } = statement.definition;
    for (const name of [bean, ...aliases]) {
      const first = used.get(name);
      if (!first) used.set(name, position);
      else {
        report.addFinding({
          code: 'duplicate-bean',
          message: `the name '${name}' is used by two beans in one block`,
          remedy: 'Rename or remove one of them.',
          position,
          bean,
          related: [{ message: 'It is first used here', position: first }],
        });
      }
    }
  }
}
