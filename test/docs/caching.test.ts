import { join } from 'node:path';
import { open } from '../support/context.js';
import { ioc } from '../support/project.js';
import { application } from '../tx/support.js';
import { beans, describePage } from './support.js';

describePage('docs/caching.md', (page) => {
  test('the decorators', async () => {
    await page.expectSession('ioc run', application(page.files('pets.ts', 'beans.yaml')));
  });

  test('the document does the same for a plain class', async () => {
    const files = page.files('pets.ts');
    const folder = application({
      'pets.ts': files['pets.ts'].replace(/^ *(?:@|import).*\n/gm, ''),
      'beans.xml': beans(
        page.block('<cache:advice'),
        '<bean id="pets" class="./pets.ts" run-method="show"/>',
      ),
    });
    expect(await ioc(folder, ['run', 'beans.xml'])).toEqual({
      status: 0,
      stdout: 'loading 1\nLeo Leo\nMax\nloading 1\nundefined\n',
      stderr: '',
    });
  });

  test('the manager as a dependency', async () => {
    const document = beans('<cache:manager/><bean id="admin" class="./admin.ts" autowire="constructor"/>');
    const context = await open(
      join(application({ ...page.files('admin.ts'), 'beans.xml': document }), 'beans.xml'),
    );
    context.getBean('cacheManager').getCache('pets').put(7, 'Rex');
    expect(await context.getBean('admin').forget(7)).toEqual({
      pets: { hits: 0, misses: 0, puts: 1, evictions: 1 },
    });
  });
});
