// A graph is a list of beans, each after those it refers to:
// { id, className, module, references: ids, weight?: number, prototype?: boolean }.
import { fingerprint } from '../probes/fingerprint.js';

/** Each bean but the first two takes two earlier beans, and all take a number. Depth grows as log(count). */
export function singletonGraph({ count, classes = count, modules }) {
  return Array.from({ length: count }, (_, index) => {
    const references = index < 2 ? [] : [Math.floor(index / 2), Math.floor((index - 1) / 3)];
    const classIndex = index < classes ? index : 2 + (index % (classes - 2));
    return {
      id: `bean${index}`,
      className: `Bean${classIndex}`,
      module: `module-${Math.floor((classIndex * modules) / classes)}`,
      references: references.map((reference) => `bean${reference}`),
      weight: index + 1,
    };
  });
}

/** A binary tree of ten prototypes. Its root, `part0`, takes a number, and one leaf takes a singleton. */
export function prototypeGraph() {
  const size = 10;
  const parts = Array.from({ length: size }, (_, index) => ({
    id: `part${index}`,
    className: `Part${index}`,
    module: 'parts',
    references: [2 * index + 1, 2 * index + 2].filter((child) => child < size).map((child) => `part${child}`),
    prototype: true,
  }));
  parts[0].weight = 42;
  parts.at(-1).references = ['shared'];
  return [{ id: 'shared', className: 'Shared', module: 'parts', references: [] }, ...parts.reverse()];
}

export function idsOf(graph) {
  return graph.map((bean) => bean.id);
}

/** The fingerprint of what a correct container gives when it is asked for these beans in turn. */
export function expectedFingerprint(graph, ids) {
  const beans = new Map(graph.map((bean) => [bean.id, bean]));
  const singletons = new Map();
  const obtain = (id) => {
    if (singletons.has(id)) return singletons.get(id);
    const { className, references, weight, prototype } = beans.get(id);
    const [left, right] = references.map(obtain);
    const instance = { constructor: { name: className }, left, right, weight };
    if (!prototype) singletons.set(id, instance);
    return instance;
  };
  return fingerprint(ids.map(obtain));
}
