import { type BeanDefinition, beanDefinition } from '../../../definitions/bean-definition.js';
import { decapitalised } from '../../../definitions/letter-case.js';
import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value, Word } from '../../../definitions/value.js';
import type { Position } from '../../../diagnostics/position.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { findMethod, isClosed } from '../../../planning/members.js';
import {
  exportValue,
  jsonValue,
  listValue,
  objectValue,
  ownBean,
  refTo,
  settingsOf,
} from '../../../planning/module-values.js';
import { describeType } from '../../../reflection/describe-type.js';
import { webOf } from '../../web/planning/extension.js';
import type { Wiring } from '../../web/planning/wiring.js';
import { addJsonRoute } from '../../web/planning/written-routes.js';
import type { Contract } from '../remoting/contract.js';
import { ContractReader, type ReadContract } from './contract-reader.js';

/** `<http:proxy>`. */
export function addProxy(element: NamespaceElement, site: ModuleSite): void {
  const { attributes, position } = element;
  const read = new ContractReader(element, site).read();
  const id = attributes.get('id')?.text;
  if (!read) return site.register(beanDefinition({ name: id, broken: true, position }));

  const client = attributes.get('client');
  const settings = { ...settingsOf(element, 'id', 'interface', 'errors'), client: client && refTo(client) };
  site.register({
    ...madeBy('RemoteCaller', 'createProxy', [objectValue(settings, position)], read, element),
    name: id ?? decapitalised(read.contract.name),
    productTypes: [read.reference],
  });
}

/** `<http:exporter>`: a controller, and a route to it for each method. */
export function addExporter(element: NamespaceElement, site: ModuleSite): void {
  const { attributes, position } = element;
  const read = new ContractReader(element, site).read();
  if (!read) return;

  const ref = attributes.get('ref')!;
  const name = attributes.get('id')?.text ?? freeName(`${decapitalised(read.contract.name)}Exporter`, site);
  const settings = objectValue(settingsOf(element, 'id', 'interface', 'errors', 'ref', 'path'), position);
  const controller = madeBy('RemoteExporter', 'createHandlers', [refTo(ref), settings], read, element);
  site.register({ ...controller, name, autowireCandidate: false });

  webOf(site.registry).addRoutes(position, (wiring) => {
    checkService(ref, read.contract, wiring);
    checkServer(read.contract, position, wiring);
    const path = wiring.resolved(attributes.get('path'));
    if (!path) return;
    for (const { name: method } of read.contract.methods)
      addJsonRoute({ ...path, text: `${path.text.replace(/\/$/, '')}/${method}` }, name, method, wiring);
  });
}

function madeBy(
  factory: string,
  method: string,
  args: readonly Value[],
  { contract, classes }: ReadContract,
  { position }: NamespaceElement,
): BeanDefinition {
  const all = [...args, jsonValue(contract, position), listValue(classes.map(exportValue), position)];
  return ownBean(`beanwire/http#${factory}`, all, { factoryMethod: { text: method, position }, position });
}

function freeName(wanted: string, { registry }: ModuleSite): string {
  let name = wanted;
  for (let count = 2; registry.definitions.has(name); count++) name = wanted + count;
  return name;
}

function checkServer(contract: Contract, position: Position, wiring: Wiring): void {
  const hasServer = wiring.beans.some(
    ({ definition }) => definition.class?.text === 'beanwire/web#WebServer',
  );
  if (hasServer) return;
  wiring.planning.report({
    code: 'invalid-remoting',
    severity: 'warning',
    message: `${contract.name} is exported, but no server listens for its calls`,
    remedy: 'Add <mvc:server port="8080"/>, or activate its profile.',
    position,
  });
}

/** A bean that is not there is reported where the exporter is planned. */
function checkService(ref: Word, contract: Contract, wiring: Wiring): void {
  const { planning } = wiring;
  const bean = planning.catalog.find(wiring.resolved(ref)?.text ?? '');
  const typed = bean?.home.types.productOf(bean.definition);
  if (!bean || !typed || !isClosed(typed)) return;
  for (const { name } of contract.methods.filter((method) => !findMethod(typed.type, method.name)?.public)) {
    planning.report({
      code: 'invalid-remoting',
      message: `bean '${bean.name}' is exported as ${contract.name}, but ${describeType(typed.type)} lacks ${name}()`,
      remedy: 'Add that as a public method, or export a smaller interface.',
      position: ref.position,
    });
  }
}
