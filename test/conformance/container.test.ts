import { join } from 'node:path';
import { loadContext } from 'beanwire';
import { CLASSES, cases, expectSameAsSpring } from './cases.js';

describe('from XML', () => {
  test.each(cases)('$name', async (testCase) => {
    const { folder } = testCase;
    await expectSameAsSpring(testCase, (files, options) =>
      loadContext(
        files.map((file) => join(folder, file)),
        { ...options, classpath: [CLASSES, folder] },
      ),
    );
  });
});
