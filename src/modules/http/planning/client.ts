import type { NamespaceElement } from '../../../definitions/namespace-element.js';
import type { Value } from '../../../definitions/value.js';
import type { ModuleSite } from '../../../planning/documents/namespace-handler.js';
import { listValue, objectValue, ownBean, settingsOf, textValue } from '../../../planning/module-values.js';
import { childrenOf } from '../../web/planning/settings.js';

/** `<http:client>`. */
export function addClient(element: NamespaceElement, site: ModuleSite): void {
  const { attributes, position } = element;
  const beansIn = (name: string): Value =>
    listValue(
      childrenOf([element], name).flatMap(({ values }) => values),
      position,
    );
  const entries = childrenOf([element], 'header').map((header) => ({
    key: textValue(header.attributes.get('name')!),
    value: textValue(header.attributes.get('value')!),
  }));
  const options = objectValue(
    {
      ...settingsOf(element, 'id'),
      headers: { kind: 'object', entries, merge: false, position },
      converters: beansIn('message-converters'),
      interceptors: beansIn('interceptors'),
    },
    position,
  );
  const name = attributes.get('id')?.text ?? 'httpClient';
  site.register(ownBean('beanwire/http#HttpClient', [options], { name, position }));
}
