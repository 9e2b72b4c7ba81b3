import { errorOf } from '../../diagnostics/errors.js';
import type { Source } from '../../diagnostics/position.js';
import type { PropertyEntries } from './property-entry.js';

const IGNORED =
  /(?:\s+|<!--[^]*?-->|<\?[^]*?\?>|<!DOCTYPE[^>[]*>|<comment\s*\/>|<comment>[^]*?<\/comment>)*/y;
const ROOT_START = /<properties(?:\s[^<>]*?)?(\/?)>/y;
const ROOT_END = /<\/properties\s*>/y;
const ENTRY_START = /<entry\s+key\s*=\s*(?:"([^"<]*)"|'([^'<]*)')\s*(\/?)>/y;
const ENTRY_END = /<\/entry\s*>/y;
const CONTENT = /([^<]+)|<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->/y;
const REFERENCE = /&(?:(lt|gt|amp|quot|apos);|#(\d+|x[\da-fA-F]+);)?/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** Reads what Java's `Properties.storeToXML` writes. Three fixed elements need no general XML parser. */
export function parseXmlProperties(source: Source): PropertyEntries {
  return new XmlPropertiesParser(source).entries();
}

class XmlPropertiesParser {
  readonly #source: Source;
  #offset = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  entries(): PropertyEntries {
    const entries: PropertyEntries = new Map();
    const [, isEmptyRoot] = this.#tag(ROOT_START) ?? this.#fail('<properties>');
    while (!isEmptyRoot && !this.#tag(ROOT_END)) {
      const [, doubleQuoted, singleQuoted, isEmpty] =
        this.#tag(ENTRY_START) ?? this.#fail('<entry key="…"> or </properties>');
      const key = this.#decode((doubleQuoted ?? singleQuoted)!);
      const start = this.#offset;
      const text = isEmpty ? '' : this.#content();
      entries.set(key, { text, position: this.#source.span(start, this.#offset) });
      if (!isEmpty && !this.#take(ENTRY_END)) this.#fail('</entry>');
    }
    if (!this.#tag(/$/y)) this.#fail('the end of the file');
    return entries;
  }

  #content(): string {
    let text = '';
    for (let piece = this.#take(CONTENT); piece; piece = this.#take(CONTENT)) {
      text += piece[2] ?? this.#decode(piece[1] ?? '');
    }
    return text;
  }

  #decode(text: string): string {
    return text.replace(REFERENCE, (_, name?: string, digits?: string) => {
      if (name) return ENTITIES[name]!;
      const codePoint = Number(`0${digits}`);
      return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : this.#fail('&amp; for an ampersand');
    });
  }

  #tag(pattern: RegExp): RegExpExecArray | null {
    this.#take(IGNORED);
    return this.#take(pattern);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#offset;
    const match = pattern.exec(this.#source.text);
    if (match) this.#offset = pattern.lastIndex;
    return match;
  }

  #fail(expected: string): never {
    throw errorOf({
      code: 'syntax',
      message: `the file is not in Java's XML form of properties: expected ${expected}`,
      remedy:
        'Write <properties><entry key="name">value</entry></properties>, with &lt; and &amp; in values.',
      position: this.#source.span(this.#offset, this.#offset + 1),
    });
  }
}
