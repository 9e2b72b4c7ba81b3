import { Source } from '../../diagnostics/position.js';
import { formatOf } from '../../readers/recognise.js';
import { Interpreter } from './interpreter.js';
import type { Mention, Outline } from './mention.js';
import { scanXml } from './scan-xml.js';
import { scanYaml } from './scan-yaml.js';
import { translateXml } from './translate-xml.js';
import { endOf } from './tree.js';

/** A private-use character, which stands in for the text that is about to be typed. */
const CARET = '\ue000';

const outlines = new WeakMap<Source, Outline>();

export function outlineOf(source: Source): Outline {
  const known = outlines.get(source);
  if (known) return known;
  const interpreter = new Interpreter();
  const trees = formatOf(source) === 'xml' ? translateXml(scanXml(source.text)) : scanYaml(source.text);
  for (const tree of trees) interpreter.block(tree);
  outlines.set(source, interpreter.outline);
  return interpreter.outline;
}

/** The narrowest mention that touches an offset. */
export function mentionAt(source: Source, offset: number): Mention | undefined {
  return outlineOf(source).mentions.findLast(({ token }) => token.start <= offset && offset <= endOf(token));
}

/** What a character typed at an offset would become part of. There may be no text there yet. */
export function mentionBeingTyped({ file, text }: Source, offset: number): Mention | undefined {
  const marked = new Source(file, text.slice(0, offset) + CARET + text.slice(offset));
  const mention = outlineOf(marked).mentions.findLast(
    ({ token }) => token.start <= offset && offset < endOf(token),
  );
  return (
    mention && {
      ...mention,
      token: { ...mention.token, text: text.slice(mention.token.start, endOf(mention.token) - 1) },
    }
  );
}
