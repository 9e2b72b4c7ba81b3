export interface Encoding {
  readonly name: string;
  /** The text, with U+FFFD for bytes that stand for no character. */
  decode(bytes: Uint8Array): string;
  /** Whether all bytes stand for characters. With `partial`, the last one may be cut short. */
  accepts(bytes: Uint8Array, partial?: boolean): boolean;
}

const REPLACEMENT = '\ufffd';

/** Bytes 0x80 to 0x9F, which some versions of Node decode as if they were ISO-8859-1. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

/** Names that Java knows and the web does not, by their letters and digits. */
const JAVA_NAMES = new Map([
  ['utf16le', 'utf-16le'],
  ['utf16be', 'utf-16be'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['ms936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['ms949', 'euc-kr'],
  ['cp950', 'big5'],
  ['ms950', 'big5'],
  ['eucjp', 'euc-jp'],
  ['euckr', 'euc-kr'],
]);

/** The encoding of that name, in any of its usual spellings. */
export function encodingNamed(name: string): Encoding | undefined {
  const key = name.toLowerCase().replace(/[^a-z\d]/g, '');
  // TextDecoder takes the first three for one encoding, and lacks UTF-32.
  if (/^(?:iso88591|latin1|l1)$/.test(key)) return singleByte(name, (text) => text);
  if (/^(?:us)?ascii$/.test(key))
    return singleByte(name, (text) => text.replace(/[\x80-\xff]/g, REPLACEMENT));
  if (/^(?:windows|cp|win)1252$/.test(key)) {
    return singleByte(name, (text) =>
      text.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]!),
    );
  }
  if (/^utf32(?:le|be)?$/.test(key)) return utf32(name, key.endsWith('le'));
  return builtIn(name, name) ?? builtIn(name, JAVA_NAMES.get(key) ?? key);
}

function singleByte(name: string, fromLatin1: (text: string) => string): Encoding {
  const decode = (bytes: Uint8Array): string => fromLatin1(Buffer.from(bytes).toString('latin1'));
  return { name, decode, accepts: (bytes) => !decode(bytes).includes(REPLACEMENT) };
}

function utf32(name: string, littleEndian: boolean): Encoding {
  const isCharacter = (code: number): boolean => code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);
  const codePoints = (bytes: Uint8Array): Uint32Array => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return new Uint32Array(bytes.length >>> 2).map((_, index) => view.getUint32(index * 4, littleEndian));
  };
  return {
    name,
    decode: (bytes) =>
      Array.from(codePoints(bytes), (code) =>
        isCharacter(code) ? String.fromCodePoint(code) : REPLACEMENT,
      ).join(''),
    accepts: (bytes, partial = false) =>
      (partial || bytes.length % 4 === 0) && codePoints(bytes).every(isCharacter),
  };
}

function builtIn(name: string, label: string): Encoding | undefined {
  try {
    const decoder = new TextDecoder(label, { ignoreBOM: true });
    return {
      name,
      decode: (bytes) => decoder.decode(bytes),
      accepts(bytes, partial = false) {
        try {
          new TextDecoder(label, { fatal: true }).decode(bytes, { stream: partial });
          return true;
        } catch {
          return false;
        }
      },
    };
  } catch {
    return undefined;
  }
}
