import type {
  BindingPattern,
  Expression,
  ImportDeclaration,
  Node,
  Statement,
  TSImportEqualsDeclaration,
  TSModuleDeclaration,
  VariableDeclaration,
} from 'oxc-parser';
import {
  assignmentChain,
  boundNames,
  calleeName,
  compiledEnum,
  dottedPath,
  effectsOf,
  exportNameOf,
  isClass,
  isFunction,
  keyOf,
} from '../syntax/nodes.js';
import { entityOf } from '../types/expressions.js';
import { DeclaredEntity, type Declarations } from './declared-entity.js';
import { UNKNOWN_ENTITY, memberAt } from './entity.js';
import { link, type Link } from './module-entity.js';
import type { Scope } from './scope.js';

/** Enters what some statements declare into a scope. Nothing is evaluated yet. */
export function declareAll(statements: readonly Statement[], scope: Scope): void {
  for (const statement of statements) {
    const isWrapped =
      statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
    const node = isWrapped ? statement.declaration : statement;
    if (node) declare(node, statement, scope);
  }
  for (const statement of statements) {
    for (const expression of effectsOf(statement)) noteExtension(expression, statement, scope);
  }
}

function declare(node: Node, documented: Statement, scope: Scope): void {
  switch (node.type) {
    case 'ClassDeclaration':
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSEnumDeclaration':
      declarationsOf(node.id?.name ?? 'default', scope).nodes.push({ node, documented });
      break;
    case 'TSModuleDeclaration':
      if (!node.global) declareNamespace(node, scope);
      break;
    case 'VariableDeclaration':
      declareVariables(node, documented, scope);
      break;
    case 'ImportDeclaration':
      declareImports(node, scope);
      break;
    case 'TSImportEqualsDeclaration':
      declarationsOf(node.id.name, scope).target = importEquals(node, scope);
      break;
  }
}

function declareNamespace(node: TSModuleDeclaration, scope: Scope): void {
  const [name, ...inner] = dottedPath(node.id) ?? [];
  if (name === undefined || !node.body) return;
  // `namespace A.B { … }` is `namespace A { export namespace B { … } }`.
  const body = inner.reduceRight((statements: Statement[], step): Statement[] => {
    const range = { start: node.start, end: node.end };
    const declaration: TSModuleDeclaration = {
      ...node,
      id: { type: 'Identifier', name: step, ...range },
      body: { type: 'TSModuleBlock', body: statements, ...range },
    };
    return [
      { type: 'ExportNamedDeclaration', declaration, specifiers: [], source: null, attributes: [], ...range },
    ];
  }, node.body.body);
  const declarations = declarationsOf(name, scope);
  declarations.namespace.push(...body);
  declarations.isAmbient = node.declare || scope.file.isDeclarations;
}

function declareVariables(
  { declarations, kind }: VariableDeclaration,
  documented: Statement,
  scope: Scope,
): void {
  for (const node of declarations) {
    const { id, init } = node;
    if (id.type !== 'Identifier') {
      declarePattern(
        id,
        link(() => (init ? entityOf(init, scope) : UNKNOWN_ENTITY)),
        scope,
      );
      continue;
    }
    const value = init && assignmentChain(init).value;
    const isDefinition = value && (isClass(value) || isFunction(value)) && !id.typeAnnotation;
    declarationsOf(id.name, scope).nodes.push({
      node: isDefinition ? value : node,
      documented,
      mutable: kind !== 'const',
    });
  }
}

/** Follows `const { Pool } = require('pg')`. Any other part of a pattern is unknown. */
function declarePattern(pattern: BindingPattern, source: Link, scope: Scope): void {
  for (const name of boundNames(pattern)) declarationsOf(name, scope).target = () => UNKNOWN_ENTITY;
  if (pattern.type === 'Identifier') declarationsOf(pattern.name, scope).target = source;
  for (const property of pattern.type === 'ObjectPattern' ? pattern.properties : []) {
    if (property.type !== 'Property') continue;
    const key = keyOf(property.key, property.computed);
    if (key !== undefined)
      declarePattern(
        property.value,
        link(() => memberAt(source(), [key])),
        scope,
      );
  }
}

function declareImports({ specifiers, source }: ImportDeclaration, scope: Scope): void {
  for (const specifier of specifiers) {
    const name = specifier.type === 'ImportSpecifier' ? exportNameOf(specifier.imported) : 'default';
    const path = specifier.type === 'ImportNamespaceSpecifier' ? [] : [name];
    declarationsOf(specifier.local.name, scope).target = link(() =>
      memberAt(scope.import(source.value), path),
    );
  }
}

function importEquals({ moduleReference }: TSImportEqualsDeclaration, scope: Scope): Link {
  return link(() =>
    moduleReference.type === 'TSExternalModuleReference'
      ? scope.import(moduleReference.expression.value)
      : entityOf(moduleReference, scope),
  );
}

/** Notes `A.create = …`, `A.prototype.run = …`, `A.prototype = { … }` and the ways to say `A extends B`. */
function noteExtension(expression: Expression, documented: Statement, scope: Scope): void {
  const own = (node: Node | undefined): Declarations | undefined => {
    const entity = node && scope.own(dottedPath(node)?.[0] ?? '');
    return entity instanceof DeclaredEntity ? entity.declarations : undefined;
  };

  if (
    expression.type === 'CallExpression' &&
    /(?:^|\.)(?:inherits|setPrototypeOf)$/.test(calleeName(expression) ?? '')
  ) {
    const [derived, base] = expression.arguments;
    const declarations = own(derived);
    if (declarations && base) declarations.base = withoutPrototype(base);
    return;
  }

  const { name = '', members = [] } = compiledEnum(expression) ?? {};
  for (const [key, value] of members) declarationsOf(name, scope).statics.set(key, { value, documented });

  const { targets, value } = assignmentChain(expression);
  for (const target of targets) {
    const declarations = own(target);
    const [, first, second, ...deeper] = dottedPath(target) ?? [];
    if (!declarations || first === undefined || deeper.length > 0) continue;
    if (first !== 'prototype') {
      if (second === undefined) declarations.statics.set(first, { value, documented });
    } else if (second !== undefined) {
      declarations.prototype.set(second, { value, documented });
    } else if (value.type === 'ObjectExpression') {
      for (const property of value.properties) {
        const key =
          property.type === 'Property' && property.kind === 'init' && keyOf(property.key, property.computed);
        if (key) declarations.prototype.set(key, { value: property.value, documented: property });
      }
    } else if (
      value.type === 'CallExpression' &&
      calleeName(value) === 'Object.create' &&
      value.arguments[0]
    ) {
      declarations.base = withoutPrototype(value.arguments[0]);
    }
  }
}

function withoutPrototype(node: Node): Node {
  return node.type === 'MemberExpression' && dottedPath(node)?.at(-1) === 'prototype' ? node.object : node;
}

function declarationsOf(name: string, scope: Scope): Declarations {
  const existing = scope.own(name);
  if (existing instanceof DeclaredEntity) return existing.declarations;
  const entity = new DeclaredEntity(name, scope);
  scope.bind(name, entity);
  return entity.declarations;
}
