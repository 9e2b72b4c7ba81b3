import fc from 'fast-check';
import { Source } from '../../src/diagnostics/position.js';
import { outlineOf } from '../../src/lsp/outline/outline.js';

const PIECES = {
  xml: '<beans>|<bean |<property |<list>|<value>|</bean>|</|<|>|/>|"|\'|=|name=|ref="|id="a"|p:|-ref| |\n|<!--|<![CDATA[|&|#{|😀|a',
  yaml: 'beans:|properties:|ref: |class: |a: |- |\n|\n  |\n    |{|}|[|]|,|:|"|\'|#| |&a |*a|!|>|---|\t|?|#{|😀|a',
};

test.each(Object.entries(PIECES))('whatever %s is given, each mention is where it says', (format, pieces) => {
  const texts = fc.array(fc.constantFrom(...pieces.split('|')), { maxLength: 60, size: 'max' });
  const head = format === 'xml' ? '<beans><bean ' : 'beans:\n  ';
  fc.assert(
    fc.property(texts, (parts) => {
      const source = new Source(`a.${format}`, head + parts.join(''));
      return outlineOf(source).mentions.every(({ token }) => source.text.startsWith(token.text, token.start));
    }),
    { numRuns: 3000 },
  );
});
