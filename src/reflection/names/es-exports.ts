import type { ExportDefaultDeclaration, ExportNamedDeclaration, Statement } from 'oxc-parser';
import { boundNames, dottedPath, exportNameOf } from '../syntax/nodes.js';
import { UNKNOWN, type Type } from '../type.js';
import { entityOf } from '../types/expressions.js';
import { Entity, memberAt } from './entity.js';
import { link, type Exports, type Link } from './module-entity.js';
import type { Scope } from './scope.js';

/** What `export type { Users }` exports: the type without the class. */
class TypeOnlyEntity extends Entity {
  readonly #entity: Entity;

  constructor(entity: Entity) {
    super();
    this.#entity = entity;
  }

  get value(): undefined {
    return undefined;
  }

  override type(typeArguments: readonly Type[]): Type {
    return this.#entity.type(typeArguments) ?? UNKNOWN;
  }

  override member(name: string): Entity | undefined {
    return this.#entity.member(name);
  }
}

export function isExport({ type }: Statement): boolean {
  return type.startsWith('Export') || type === 'TSExportAssignment';
}

/** The exports of an ES module or a namespace, whose declarations are in `scope` already. */
export function readEsExports(statements: readonly Statement[], scope: Scope, isAmbient: boolean): Exports {
  const exports: Exports = { named: new Map(), stars: [] };
  // Ambient code exports all that it declares, until it lists its exports.
  if (isAmbient && !statements.some(listsExports)) {
    for (const name of statements.flatMap(declaredNames)) exports.named.set(name, () => scope.lookup(name));
  }
  for (const statement of statements) {
    switch (statement.type) {
      case 'ExportNamedDeclaration':
        for (const [name, target] of namedExports(statement, scope)) exports.named.set(name, target);
        break;
      case 'ExportDefaultDeclaration':
        exports.named.set(
          'default',
          link(() => defaultExport(statement, scope)),
        );
        break;
      case 'ExportAllDeclaration': {
        const module = link(() => scope.import(statement.source.value));
        if (statement.exported) exports.named.set(exportNameOf(statement.exported), module);
        else exports.stars.push(module);
        break;
      }
      case 'TSExportAssignment':
        exports.assigned = link(() => entityOf(statement.expression, scope, { name: 'default' }));
        exports.isOwnDefault = true;
        break;
    }
  }
  return exports;
}

function namedExports(statement: ExportNamedDeclaration, scope: Scope): [string, Link][] {
  const { declaration, specifiers, source } = statement;
  if (declaration) return declaredNames(declaration).map((name) => [name, () => scope.lookup(name)]);
  return specifiers.map(({ local, exported, exportKind }) => {
    const name = exportNameOf(local);
    const isTypeOnly = statement.exportKind === 'type' || exportKind === 'type';
    const find = (): Entity => {
      const entity = source ? memberAt(scope.import(source.value), [name]) : scope.lookup(name);
      return isTypeOnly ? new TypeOnlyEntity(entity) : entity;
    };
    return [exportNameOf(exported), link(find)];
  });
}

function defaultExport(statement: ExportDefaultDeclaration, scope: Scope): Entity {
  const { declaration } = statement;
  switch (declaration.type) {
    case 'ClassDeclaration':
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
    case 'TSInterfaceDeclaration':
      return scope.lookup(declaration.id?.name ?? 'default');
    default:
      return entityOf(declaration, scope, { name: 'default', documented: statement });
  }
}

function declaredNames(statement: Statement): string[] {
  if (statement.type === 'VariableDeclaration') return boundNames(statement);
  return 'id' in statement && statement.id ? (dottedPath(statement.id)?.slice(0, 1) ?? []) : [];
}

function listsExports(statement: Statement): boolean {
  return (
    statement.type === 'TSExportAssignment' ||
    (statement.type === 'ExportNamedDeclaration' && !statement.declaration)
  );
}
