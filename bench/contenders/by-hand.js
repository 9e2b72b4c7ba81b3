/** The `new` expression of a bean. `reference` gives the expression for each bean that it takes. */
export function construction(bean, reference = (id) => id) {
  const values = [...bean.references.map(reference), ...(bean.weight === undefined ? [] : [bean.weight])];
  return `new ${bean.className}(${values.join(', ')})`;
}

export function singletonConstants(graph) {
  return graph.filter((bean) => !bean.prototype).map((bean) => `const ${bean.id} = ${construction(bean)};`);
}

/** One expression that builds a prototype and all the prototypes under it. */
export function nestedConstruction(graph, id) {
  const bean = graph.find((candidate) => candidate.id === id);
  return bean.prototype ? construction(bean, (reference) => nestedConstruction(graph, reference)) : id;
}
