// The source of a graph's classes. Every contender of a suite wires the same files.

const REFERENCE_FIELDS = ['left', 'right'];

/** The name of a bean's number, for containers that can only inject what is registered. */
export function weightName(bean) {
  return `${bean.id}Weight`;
}

/** Parameters are named after what they are given, which is how awilix finds it. */
export function parameterNames(bean) {
  return bean.weight === undefined ? bean.references : [...bean.references, weightName(bean)];
}

/** With `census`, each instance enters itself in the probe of that name. */
export function javascriptModules(graph, { census = false } = {}) {
  const header = census ? ["import { built } from './census.js';\n"] : [];
  const lastStatements = census ? ['built.push(this);'] : [];
  return Object.fromEntries(
    [...classesByModule(graph)].map(([module, beans]) => [
      `${module}.js`,
      [...header, ...beans.map((bean) => javascriptClass(bean, lastStatements))].join('\n'),
    ]),
  );
}

/** For a graph with a module for each bean. Every class imports the types of its references. */
export function typescriptModules(graph) {
  const beans = new Map(graph.map((bean) => [bean.id, bean]));
  return Object.fromEntries(
    graph.map((bean) => [
      `${bean.module}.ts`,
      typescriptClass(
        bean,
        bean.references.map((id) => beans.get(id)),
      ),
    ]),
  );
}

export function classImports(graph) {
  return [...classesByModule(graph)].map(
    ([module, beans]) =>
      `import { ${beans.map((bean) => bean.className).join(', ')} } from './${module}.js';`,
  );
}

/** The first bean of each class, by module. */
function classesByModule(graph) {
  const seen = new Set();
  const modules = new Map();
  for (const bean of graph) {
    if (seen.has(bean.className)) continue;
    seen.add(bean.className);
    modules.set(bean.module, [...(modules.get(bean.module) ?? []), bean]);
  }
  return modules;
}

function javascriptClass(bean, lastStatements) {
  const weighted = bean.weight !== undefined;
  const statements = [
    ...bean.references.map((id, index) => `this.${REFERENCE_FIELDS[index]} = ${id};`),
    ...(weighted ? [`this.weight = ${weightName(bean)};`] : []),
    ...lastStatements,
  ];
  return [
    `export class ${bean.className} {`,
    ...(weighted ? [`  /** @param {number} ${weightName(bean)} */`] : []),
    `  constructor(${parameterNames(bean).join(', ')}) {`,
    ...statements.map((statement) => `    ${statement}`),
    '  }',
    '}\n',
  ].join('\n');
}

function typescriptClass(bean, references) {
  const fields = REFERENCE_FIELDS.slice(0, references.length);
  return [
    ...references.map(({ className, module }) => `import type { ${className} } from './${module}.js';`),
    '',
    `export class ${bean.className} {`,
    '  constructor(',
    ...fields.map((field, index) => `    private readonly ${field}: ${references[index].className},`),
    '    private readonly weight: number,',
    '  ) {}',
    '',
    `  total${bean.className}(): number {`,
    `    return ${['this.weight', ...fields.map((field, index) => `this.${field}.total${references[index].className}()`)].join(' + ')};`,
    '  }',
    '}\n',
  ].join('\n');
}
