import { beanDefinition } from '../../../definitions/bean-definition.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { exportValue, listValue, objectValue, refTo, textValue } from '../../../planning/module-values.js';
import { findAnnotation } from '../../../reflection/annotations.js';
import type { Type } from '../../../reflection/type.js';
import { directoryOf } from '../../../resources/locator.js';
import { classReference } from '../../context/decorator-reader.js';
import { AUDITED_ROLES } from '../orm/auditing.js';
import { auditingOf } from './auditing.js';
import { modulesAt } from './sources.js';
import { FACTORY_NAME } from './factory-name.js';

/** Beans may import the type of an EntityManager from the core or from a driver's package. */
const PACKAGES = ['core', 'postgresql', 'mysql', 'libsql'];

interface Export {
  readonly reference: Word;
  readonly type: Type;
}

/** `<jpa:entity-manager-factory>` gives the factory, and the EntityManager that beans can be given. */
export function registerFactory({ attributes, position }: NamespaceElement, site: ModuleSite): void {
  const id = attributes.get('id') ?? { text: FACTORY_NAME, position };
  const primary = attributes.get('primary')?.text === 'true';
  const exported = exportsAt(attributes.get('entities')!, site);
  const [schema, config] = [attributes.get('schema'), attributes.get('config-ref')];
  const values = [
    refTo(attributes.get('data-source') ?? { text: 'dataSource', position }),
    listValue(
      exported.map(({ reference }) => exportValue(reference)),
      position,
    ),
    objectValue({ schema: schema && textValue(schema), config: config && refTo(config) }, position),
  ];
  const type = { text: 'beanwire/jpa#EntityManagerFactory', position };
  const constructorArgs = values.map((value) => ({ value, position: value.position }));
  site.register(beanDefinition({ name: id.text, class: type, constructorArgs, primary, position }));

  auditingOf(site.registry).auditedEntities.set(
    id.text,
    listValue(exported.flatMap(auditedFieldsOf), position),
  );
  const name = /.Factory$/.test(id.text) ? id.text.replace(/Factory$/, '') : `${id.text}EntityManager`;
  site.register(
    beanDefinition({
      name,
      factoryBean: id,
      factoryMethod: { text: 'createSharedEntityManager', position },
      productTypes: PACKAGES.map((each) => ({ text: `@mikro-orm/${each}#EntityManager`, position })),
      primary,
      position,
    }),
  );
}

/** All that could be an entity or its schema. The factory tells which are. */
function exportsAt(entities: Word, site: ModuleSite): Export[] {
  const { position } = entities;
  return modulesAt(entities, 'entities', site).flatMap((module) =>
    site.reflector
      .exportsOf(classReference({ module, path: [] }, position).text.replace(/#$/, ''), directoryOf(position))
      .filter(({ type }) => type.kind === 'class' || type.kind === 'object' || type.kind === 'unknown')
      .map(({ name, type }) => ({ reference: classReference({ module, path: [name] }, position), type })),
  );
}

function auditedFieldsOf({ reference, type }: Export): Value[] {
  if (type.kind !== 'class') return [];
  const { position } = reference;
  const members = [...type.instance.members.values()];
  const fields = AUDITED_ROLES.flatMap((role) => {
    const member = members.find((each) => findAnnotation(each, `beanwire/jpa#${role}`));
    return member ? [[role, textValue({ text: member.name, position })] as const] : [];
  });
  if (fields.length === 0) return [];
  return [
    objectValue(
      { type: exportValue(reference), fields: objectValue(Object.fromEntries(fields), position) },
      position,
    ),
  ];
}
