import { join } from 'node:path';
import { analyse } from '../../src/check/analysis.js';
import { advisedOf } from '../../src/modules/aop/advisors/advisor.js';
import { project, write, xml } from '../support/project.js';

export function escaped(pointcut) {
  return pointcut.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

/** `aspect('audit', 'before record bean(orders)')`. Attributes may follow a `;`. */
export function aspect(ref, ...advice) {
  const elements = advice.map((line) => {
    const [, kind, method, pointcut, attributes = ''] = /^(\S+) (\S+) ([^;]*)(?:;(.*))?$/.exec(line);
    return `<aop:${kind} method="${method}" pointcut="${escaped(pointcut)}"${attributes}/>`;
  });
  const [name, order] = ref.split(' ');
  return `<aop:config><aop:aspect ref="${name}"${order ? ` order="${order}"` : ''}>
    ${elements.join('\n')}
  </aop:aspect></aop:config>`;
}

/** Gives a function that plans some beans beside the files, and tells which methods have advice. */
export function plannerWith(files) {
  const folder = project(files, 'my app #1');
  let reflector;
  return (body, options) => {
    write(folder, { 'beans.xml': xml(body) });
    const { planning, problems, workspace } = analyse([join(folder, 'beans.xml')], { ...options, reflector });
    reflector = workspace.reflector;
    const advised = [...planning.definitions].flatMap(([name, definition]) =>
      (advisedOf(definition)?.weaving.methods ?? []).map(
        (method) => `${name}.${method.name}${method.uses.some(({ when }) => when) ? '?' : ''}`,
      ),
    );
    const said = problems.map(
      ({ severity, code, message, remedy }) => `${severity} ${code}: ${message}. ${remedy}`,
    );
    return { advised: advised.join(' '), said };
  };
}
