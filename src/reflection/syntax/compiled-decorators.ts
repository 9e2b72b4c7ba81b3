import type {
  Argument,
  CallExpression,
  Class,
  ClassElement,
  Decorator,
  Expression,
  Node,
  Span as Range,
  Statement,
  TSTypeAnnotation,
} from 'oxc-parser';
import {
  assignmentChain,
  calleeName,
  dottedPath,
  effectsOf,
  isClass,
  isFunction,
  keyOf,
  stringOf,
} from './nodes.js';

type Element = Extract<ClassElement, { key: unknown }>;

const KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['String', 'TSStringKeyword'],
  ['Number', 'TSNumberKeyword'],
  ['Boolean', 'TSBooleanKeyword'],
  ['BigInt', 'TSBigIntKeyword'],
]);

export function hasCompiledDecorators(text: string): boolean {
  return /__(?:esD|d)ecorate\b/.test(text);
}

/** Puts the decorators that tsc turned into calls back on their classes, so that its output reads like source. */
export function restoreDecorators(statements: readonly Statement[]): void {
  const classes = new Map<string, Class>();
  for (const statement of statements) {
    restoreDefault(statement);
    const isWrapped =
      statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
    const node = (isWrapped && statement.declaration) || statement;
    if (isClass(node) && node.id) classes.set(node.id.name, node);
    for (const variable of node.type === 'VariableDeclaration' ? node.declarations : []) {
      variable.init = restoreStandard(variable.init) ?? variable.init;
      const value = variable.init && assignmentChain(variable.init).value;
      if (value && isClass(value) && variable.id.type === 'Identifier') classes.set(variable.id.name, value);
    }
    for (const effect of effectsOf(statement)) {
      const call = helperCall(assignmentChain(effect).value, '__decorate');
      if (call) restoreExperimental(call, classes);
    }
  }
}

/** `__decorate([…], Users)`, or `__decorate([…], Users.prototype, 'find', null)`. */
function restoreExperimental(call: CallExpression, classes: ReadonlyMap<string, Class>): void {
  const [list, target, key] = call.arguments;
  const [name = '', prototype] = (target && dottedPath(target)) ?? [];
  const owner = classes.get(name);
  if (!owner) return;
  const element = key && elementOf(owner, key, prototype === undefined);
  const callable = element ?? owner.body.body.find((each) => 'kind' in each && each.kind === 'constructor');
  const parameters = callable && 'kind' in callable ? callable.value.params : [];

  for (const item of itemsIn(list)) {
    const [index, decorator] = helperCall(item, '__param')?.arguments ?? [];
    const [design, types] = helperCall(item, '__metadata')?.arguments ?? [];
    if (index?.type === 'Literal' && decorator) {
      const parameter = parameters[Number(index.value)];
      if (parameter)
        Object.assign(parameter, { decorators: [...(parameter.decorators ?? []), decoratorOf(decorator)] });
    } else if (!design) {
      (element ?? owner).decorators.push(decoratorOf(item));
    } else if (stringOf(design) === 'design:paramtypes') {
      for (const [at, type] of itemsIn(types).entries()) declareType(parameters[at], type);
    } else if (stringOf(design) === 'design:type' && element && !('kind' in element)) {
      declareType(element, types);
    } else if (stringOf(design) === 'design:returntype' && element && 'kind' in element) {
      element.value.returnType = typeAnnotationOf(types);
    }
  }
}

/** `let Users = (() => { …; var Users = class { … }; __esDecorate(…); return Users = _classThis; })()`. */
function restoreStandard(init: Node | null): Class | undefined {
  if (init?.type !== 'CallExpression' || !isFunction(init.callee)) return undefined;
  const values = new Map<string, Expression>();
  const calls: CallExpression[] = [];
  let owner: Class | undefined;
  walk(init.callee, (node) => {
    if (isClass(node)) owner ??= node;
    const call = helperCall(node, '__esDecorate');
    if (call) calls.push(call);
    const [name, value] =
      node.type === 'VariableDeclarator'
        ? [node.id, node.init]
        : node.type === 'AssignmentExpression'
          ? [node.left, node.right]
          : [];
    if (name?.type === 'Identifier' && value) values.set(name.name, value);
  });
  if (!owner || calls.length === 0) return undefined;

  const valueOf = (node: Node | null | undefined): Expression | undefined =>
    node?.type === 'Identifier' ? values.get(node.name) : undefined;
  for (const {
    arguments: [, , list, context],
  } of calls) {
    const [kind, key, isStatic] = ['kind', 'name', 'static'].map((name) => propertyOf(context, name));
    const decorated =
      stringOf(kind) === 'class'
        ? owner
        : key && elementOf(owner, key, isStatic?.type === 'Literal' && isStatic.value === true);
    decorated?.decorators.push(...itemsIn(valueOf(list)).map(decoratorOf));
  }
  owner.superClass = valueOf(owner.superClass) ?? owner.superClass;
  return owner;
}

/** A class without a name gets no variable: its wrapper follows `export default` or `exports.default =`. */
function restoreDefault(statement: Statement): void {
  if (statement.type === 'ExportDefaultDeclaration') {
    const restored = restoreStandard(statement.declaration);
    if (restored) statement.declaration = Object.assign(restored, { type: 'ClassDeclaration' });
  }
  for (const effect of effectsOf(statement))
    if (effect.type === 'AssignmentExpression') effect.right = restoreStandard(effect.right) ?? effect.right;
}

/** The member of that name. A field that the constructor assigns, or that is only declared, is added. */
function elementOf(owner: Class, key: Argument, isStatic: boolean): Element | undefined {
  const name = stringOf(key) ?? (key.type === 'SpreadElement' ? undefined : keyOf(key, true));
  if (name === undefined) return undefined;
  const elements = owner.body.body;
  const found = elements.findLast(
    (element): element is Element =>
      'key' in element && element.static === isStatic && keyOf(element.key, element.computed) === name,
  );
  if (found) return found;
  const range = rangeOf(key);
  const field: Element = {
    type: 'PropertyDefinition',
    key: name.startsWith('#')
      ? { type: 'PrivateIdentifier', name: name.slice(1), ...range }
      : { type: 'Identifier', name, ...range },
    value: null,
    computed: false,
    static: isStatic,
    decorators: [],
    ...range,
  };
  elements.push(field);
  return field;
}

function declareType(node: Node | undefined, design: Node | undefined): void {
  const typeAnnotation = typeAnnotationOf(design);
  if (node && typeAnnotation) Object.assign(node, { typeAnnotation });
}

/** The type that `emitDecoratorMetadata` names. What it makes of interfaces and generics tells nothing. */
function typeAnnotationOf(design: Node | undefined): TSTypeAnnotation | undefined {
  let typeName = design && dottedPath(design) && design;
  // `typeof (_a = typeof Pool !== 'undefined' && Pool) === 'function' ? _a : Object`
  if (design?.type === 'ConditionalExpression') {
    walk(design.test, (node) => {
      if (node.type === 'LogicalExpression') typeName ??= node.right;
    });
  }
  const name = typeName && dottedPath(typeName)?.join('.');
  if (!typeName || !name || /^(?:Object|Function|Array|Promise|Map|Set)$/.test(name)) return undefined;
  const range = rangeOf(typeName);
  const typeAnnotation = {
    type: KEYWORDS.get(name) ?? 'TSTypeReference',
    typeName,
    typeArguments: null,
    ...range,
  };
  return { type: 'TSTypeAnnotation', typeAnnotation, ...range } as TSTypeAnnotation;
}

/** Also as `tslib_1.__decorate`. */
function helperCall(node: Node, helper: string): CallExpression | undefined {
  return node.type === 'CallExpression' && calleeName(node)?.split('.').at(-1) === helper ? node : undefined;
}

function decoratorOf(node: Node): Decorator {
  // For `@core.Lazy`, tsc keeps `this` with `(_a = core).Lazy.bind(_a)`.
  const isBound =
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    keyOf(node.callee.property, node.callee.computed) === 'bind';
  const expression = isBound && node.callee.type === 'MemberExpression' ? node.callee.object : node;
  return { type: 'Decorator', expression: expression as Expression, ...rangeOf(node) };
}

function itemsIn(node: Node | undefined): Node[] {
  return node?.type === 'ArrayExpression' ? node.elements.flatMap((element) => element ?? []) : [];
}

function propertyOf(node: Node | undefined, name: string): Expression | undefined {
  for (const property of node?.type === 'ObjectExpression' ? node.properties : []) {
    if (property.type === 'Property' && keyOf(property.key, property.computed) === name)
      return property.value;
  }
  return undefined;
}

function rangeOf({ start, end }: Range): Range {
  return { start, end };
}

/** Visits a tree, but not the methods and fields in it, which may have classes of their own. */
function walk(node: Node, visit: (node: Node) => void): void {
  if (node.type === 'MethodDefinition' || node.type === 'PropertyDefinition') return;
  visit(node);
  for (const child of Object.values(node).flat() as unknown[]) {
    if (typeof child === 'object' && child !== null && 'type' in child) walk(child as Node, visit);
  }
}
