import { beanDefinition } from '../../../definitions/bean-definition.js';
import type { ValueSpec } from '../../../definitions/bean-spec.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { Planning } from '../../../planning/planning.js';
import { findInheritedAnnotation, itemsOf } from '../../../reflection/annotations.js';
import type { Annotation, StaticValue } from '../../../reflection/type.js';
import type { MethodSelector } from '../../aop/aspects.js';
import { DecoratorReader, classReference } from '../../context/decorator-reader.js';
import { mistakeIn } from '../definition.js';
import type { AsyncMethods } from './async-methods.js';
import { TRANSACTIONAL } from './names.js';
import { valueAt } from './values.js';

const OPTIONS = [
  'transactionManager',
  'propagation',
  'isolation',
  'readOnly',
  'timeout',
  'name',
  'rollbackFor',
  'noRollbackFor',
] as const;

/** Gives each `@Transactional` method a TransactionTemplate, which is then planned and checked like any inner bean. */
export function transactionalSelector(
  usualManager: Word | undefined,
  asyncMethods: AsyncMethods,
  planning: Planning,
): MethodSelector {
  const reader = new DecoratorReader((finding) => planning.report(finding));
  return (method, bean) => {
    const { member, owner } = method;
    const own = bean.type && findInheritedAnnotation(bean.type, TRANSACTIONAL, member.name);
    const decorator = own ?? (member.public ? findInheritedAnnotation(owner, TRANSACTIONAL) : undefined);
    if (!decorator || !asyncMethods.admit(method, bean, own !== undefined)) return false;

    const { position } = decorator;
    const { qualifier, settings } = readOptions(decorator, `${owner.name}.${member.name}`, reader);
    const manager: Value =
      usualManager && !qualifier
        ? { kind: 'ref', name: usualManager.text, position: usualManager.position }
        : {
            kind: 'autowired',
            qualifier: qualifier?.text,
            name: 'transactionManager',
            required: true,
            position,
          };
    const definition = beanDefinition({
      class: { text: 'beanwire/tx#TransactionTemplate', position },
      constructorArgs: [manager, settings].map((value) => ({ value, position })),
      position,
    });
    return { kind: 'bean', definition, position };
  };
}

function readOptions(
  decorator: Annotation,
  method: string,
  reader: DecoratorReader,
): { qualifier?: Word; settings: Value } {
  const { position, args } = decorator;
  const options =
    args[0]?.kind === 'string' ? { transactionManager: args[0] } : reader.options(decorator, 0, OPTIONS);
  const plain = {
    name: reader.text(decorator, options.name)?.text ?? method,
    propagation: reader.text(decorator, options.propagation)?.text,
    isolation: reader.text(decorator, options.isolation)?.text,
    readOnly: reader.flag(decorator, options.readOnly),
    timeout: reader.number(decorator, options.timeout),
  };
  const mistake = mistakeIn(plain);
  if (mistake)
    reader.refuse(
      decorator,
      mistake.message,
      mistake.remedy,
      options[mistake.setting as keyof typeof plain]?.position,
    );

  const entries = Object.entries(mistake ? {} : plain).flatMap(([key, value]): [string, Value][] =>
    value === undefined ? [] : [[key, valueAt(value satisfies ValueSpec, position)]],
  );
  for (const key of ['rollbackFor', 'noRollbackFor'] as const) {
    const items = itemsOf(options[key]).flatMap((rule) => ruleOf(rule, decorator, reader) ?? []);
    if (items.length > 0) entries.push([key, { kind: 'list', items, merge: false, position }]);
  }
  return {
    qualifier: reader.text(decorator, options.transactionManager),
    settings: {
      kind: 'object',
      entries: entries.map(([key, value]) => ({ key: valueAt(key, position), value })),
      merge: false,
      position,
    },
  };
}

/** A class that no module exports goes by its name. */
function ruleOf(rule: StaticValue, decorator: Annotation, reader: DecoratorReader): Value | undefined {
  const { position } = rule;
  if (rule.kind !== 'class') {
    const name = reader.text(decorator, rule);
    return name && valueAt(name.text, position);
  }
  if (!rule.reference) return valueAt(rule.type.instance.name, position);
  const definition = beanDefinition({
    class: classReference(rule.reference, position),
    staticField: { text: '', position },
    position,
  });
  return { kind: 'bean', definition, position };
}
