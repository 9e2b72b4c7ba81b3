import type { Argument, CallExpression, Expression, Node, Span as Range, Statement } from 'oxc-parser';
import {
  assignmentChain,
  calleeName,
  compiledEnum,
  dottedPath,
  effectsOf,
  isFunction,
  keyOf,
  stringOf,
} from '../syntax/nodes.js';
import { entityOf } from '../types/expressions.js';
import { returnedEntity } from '../types/function-bodies.js';
import { UNKNOWN_ENTITY, type Entity } from './entity.js';
import { link, type Exports, type Link } from './module-entity.js';
import type { Scope } from './scope.js';

/** Each mention of `exports`, with the member that follows it and whether that is assigned to. */
const MENTION = /(?<![\w$])exports(?![\w$])(?:\.(?<name>[\w$]+))?(?<assigned>\s*=(?!=))?|^this\b/gm;

/** The exports of a CommonJS module, as people write them and as tsc, esbuild and Babel do. */
export function readCommonJsExports(statements: readonly Statement[], scope: Scope): Exports {
  return new CommonJsReader(scope).read(statements);
}

class CommonJsReader {
  readonly #scope: Scope;
  readonly #exports: Exports = { named: new Map(), stars: [], isOwnDefault: true };
  /** The code whose effect on the exports is accounted for. */
  readonly #understood: Range[] = [];
  /** The getters that esbuild collects on an object of its own before it exports that. */
  readonly #staged = new Map<string, Link>();

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  read(statements: readonly Statement[]): Exports {
    for (const statement of statements) {
      for (const expression of effectsOf(statement)) {
        if (expression.type === 'CallExpression') this.#call(expression);
        else if (isDeadCode(expression)) this.#understood.push(expression);
        else this.#assignment(expression, statement);
      }
      if (statement.type !== 'VariableDeclaration') continue;
      for (const { id, init } of statement.declarations) {
        if (init && id.type === 'Identifier') this.#variable(id.name, init, statement);
      }
    }
    this.#allowForTheRest();
    return this.#exports;
  }

  #variable(name: string, init: Expression, statement: Statement): void {
    const { targets } = assignmentChain(init);
    this.#assignment(init, statement, () => this.#scope.lookup(name));
    // Whatever the variable is given later is exported too.
    if (targets.some((target) => exportPath(target)?.length === 0)) this.#exports.isDynamic = () => true;
  }

  #assignment(expression: Expression, statement: Statement, variable?: Link): void {
    const { targets, value } = assignmentChain(expression);
    const paths = targets.map(exportPath);
    const name = paths.find((path) => path?.length === 1)?.[0] ?? 'default';
    const target = variable ?? link(() => entityOf(value, this.#scope, { name, documented: statement }));
    const replacesModule = targets.some((node) => dottedPath(node)?.join('.') === 'module.exports');

    if (replacesModule) {
      const isStaged = calleeName(value) === '__toCommonJS';
      this.#exports.named.clear();
      this.#exports.assigned = isStaged ? undefined : target;
      if (isStaged) for (const [key, getter] of this.#staged) this.#exports.named.set(key, getter);
    }
    for (const [index, path] of paths.entries()) {
      if (!path || path.length > 1) continue;
      this.#understood.push(targets[index]!);
      if (path[0] !== undefined) this.#export(path[0], target);
    }
    if (exportPath(value)?.length === 0) this.#understood.push(value);
  }

  #call(call: CallExpression): void {
    const { name: enumName = '', targets = [] } = compiledEnum(call) ?? {};
    for (const target of targets.filter((each) => exportPath(each)?.length === 1)) {
      this.#export(exportPath(target)![0]!, () => this.#scope.lookup(enumName));
      this.#understood.push(target);
    }

    const callee = calleeName(call) ?? '';
    const [first, second, third] = call.arguments;
    if (!first || !second) return;
    const isOnExports = exportPath(first)?.length === 0;
    const name = stringOf(second);

    if (callee === 'Object.defineProperty' && isOnExports && name !== undefined) {
      this.#export(
        name,
        link(() => this.#described(third, name)),
      );
      this.#understood.push(first);
    } else if (callee === 'Object.assign' && isOnExports) {
      this.#exports.stars.push(
        ...call.arguments.slice(1).map((source) => link(() => entityOf(source, this.#scope))),
      );
      this.#understood.push(first);
    } else if (callee.endsWith('__exportStar') && exportPath(second)?.length === 0) {
      this.#exports.stars.push(link(() => entityOf(first, this.#scope)));
      this.#understood.push(second);
    } else if (callee === '__reExport') {
      this.#exports.stars.push(link(() => entityOf(second, this.#scope)));
      this.#understood.push(call);
    } else if (callee === '__export' && second.type === 'ObjectExpression' && !isOnExports) {
      for (const [key, getter] of propertiesOf(second))
        this.#staged.set(
          key,
          link(() => this.#returned(getter)),
        );
    }
  }

  #export(name: string, target: Link): void {
    if (name !== '__esModule') this.#exports.named.set(name, target);
  }

  #described(descriptor: Argument | undefined, name: string): Entity {
    const properties = propertiesOf(descriptor);
    const value = properties.get('value');
    return value ? entityOf(value, this.#scope, { name }) : this.#returned(properties.get('get'));
  }

  #returned(getter: Expression | undefined): Entity {
    return getter && isFunction(getter) ? returnedEntity(getter, this.#scope) : UNKNOWN_ENTITY;
  }

  /** Any other use of `exports`, in a branch, a loop or a helper, makes as much unknown as it could touch. */
  #allowForTheRest(): void {
    const { file } = this.#scope;
    const known = [...this.#understood, ...file.comments].sort((a, b) => a.start - b.start);
    let next = 0;
    for (const { index, groups } of file.text.matchAll(MENTION)) {
      while (next < known.length && known[next]!.end <= index) next++;
      if (next < known.length && known[next]!.start <= index) continue;

      const { name, assigned } = groups!;
      if (name !== undefined && name !== '__defineGetter__') {
        if (assigned) this.#export(name, () => UNKNOWN_ENTITY);
        continue;
      }
      this.#exports.isDynamic = () => true;
      const isEmpty = !this.#exports.assigned && this.#exports.named.size === 0;
      if (assigned || isEmpty) this.#exports.assigned = () => UNKNOWN_ENTITY;
    }
  }
}

/** `[]` for `exports` or `module.exports`, `['a']` for `exports.a`. */
function exportPath(node: Node): string[] | undefined {
  const path = dottedPath(node);
  if (path?.[0] === 'exports') return path.slice(1);
  return path?.[0] === 'module' && path[1] === 'exports' ? path.slice(2) : undefined;
}

/** `0 && (module.exports = { … })`, which compilers add for Node to find the names in. */
function isDeadCode(expression: Expression): boolean {
  if (expression.type !== 'LogicalExpression' || expression.operator !== '&&') return false;
  return expression.left.type === 'Literal' && expression.left.value === 0;
}

function propertiesOf(node: Argument | undefined): Map<string, Expression> {
  const properties = new Map<string, Expression>();
  for (const property of node?.type === 'ObjectExpression' ? node.properties : []) {
    if (property.type !== 'Property') continue;
    const key = keyOf(property.key, property.computed);
    if (key !== undefined) properties.set(key, property.value);
  }
  return properties;
}
