// A graph as a bean document, by format.

export const DOCUMENTS = { xml: xmlDocument, yaml: yamlDocument };

function xmlDocument(graph, extension = 'js') {
  const beans = graph.flatMap((bean) => [
    `  <bean id="${bean.id}" class="${classOf(bean, extension)}"${bean.prototype ? ' scope="prototype"' : ''}>`,
    ...bean.references.map((id) => `    <constructor-arg ref="${id}"/>`),
    ...(bean.weight === undefined ? [] : [`    <constructor-arg value="${bean.weight}"/>`]),
    '  </bean>',
  ]);
  return ['<beans>', ...beans, '</beans>\n'].join('\n');
}

function yamlDocument(graph, extension = 'js') {
  const beans = graph.flatMap((bean) => {
    const values = [
      ...bean.references.map((id) => `{ ref: ${id} }`),
      ...(bean.weight === undefined ? [] : [bean.weight]),
    ];
    return [
      `  ${bean.id}:`,
      `    class: ${classOf(bean, extension)}`,
      ...(bean.prototype ? ['    scope: prototype'] : []),
      `    constructor-args: [${values.join(', ')}]`,
    ];
  });
  return ['beans:', ...beans, ''].join('\n');
}

function classOf(bean, extension) {
  return `./${bean.module}.${extension}#${bean.className}`;
}
