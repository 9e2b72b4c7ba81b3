import { type BeanDefinition, beanDefinition } from '../../definitions/bean-definition.js';
import { rewriteValues } from '../../definitions/rewrite.js';
import type { RefValue } from '../../definitions/value.js';
import type { Planning } from '../planning.js';
import { SCOPED_TARGET } from '../role-methods.js';

/** Splits a bean with `<aop:scoped-proxy/>` into the real bean and a singleton proxy that takes its name. */
export function resolveScopedProxies(planning: Planning): void {
  function proxyTo(definition: BeanDefinition, name: string): RefValue {
    const target = SCOPED_TARGET + name;
    planning.definitions.set(target, { ...definition, autowireCandidate: false, primary: false });
    return { kind: 'ref', name: target, lazy: true, position: definition.position };
  }

  planning.rewriteAll((written, name) => {
    if (written.abstract) return written;
    let innerCount = 0;
    const definition = rewriteValues(written, (value) =>
      value.kind === 'bean' && value.definition.scopedProxy
        ? proxyTo(value.definition, `${name}#${innerCount++}`)
        : value,
    );
    if (!definition.scopedProxy) return definition;
    const { aliases, primary, qualifiers, autowireCandidate, order, scanned, position } = definition;
    return beanDefinition({
      name,
      aliases,
      primary,
      qualifiers,
      autowireCandidate,
      order,
      scanned,
      position,
      value: proxyTo(definition, name),
    });
  });
}
