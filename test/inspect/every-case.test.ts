import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { analyse } from '../../src/check/analysis.js';
import { Application } from '../../src/inspect/application.js';
import { explainBean } from '../../src/inspect/explain/explain-bean.js';
import { formatEntries } from '../../src/inspect/explain/format-entries.js';
import { graphOf } from '../../src/inspect/graph/graph.js';
import { scopeColours } from '../../src/inspect/graph/palette.js';
import { draw } from '../../src/inspect/graph/svg.js';
import { declarationOf } from '../../src/inspect/types/declaration.js';
import { ROOT } from '../support/project.js';

test('every container case can be drawn, explained and declared, the faulty ones too', () => {
  const cases = join(ROOT, 'fixtures/container');
  const files = globSync('cases/*/*/beans.{xml,yaml}', { cwd: cases, absolute: true });
  expect(files.length).toBeGreaterThan(100);
  for (const file of files) {
    const application = new Application(
      analyse([file], { allowUnset: true, classpath: [join(cases, 'classes'), dirname(file)] }),
    );
    const graph = graphOf(application);
    const entries = [...application.beans.values()].flatMap((bean) => explainBean(bean, application));
    const output = [
      draw(graph, scopeColours(graph.beans)).content.text,
      formatEntries(entries, (_role, text) => text),
      declarationOf(application, join(cases, 'beans.d.ts')),
    ];
    expect([file, output.join('\n').match(/.*(?:NaN|\[object |scopedTarget\.).*/)?.[0]]).toEqual([
      file,
      undefined,
    ]);
  }
});
