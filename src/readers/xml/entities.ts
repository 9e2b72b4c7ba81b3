import { DOCUMENT_LIMITS } from '../../resources/document-limits.js';
import { NAME, type Cursor } from './cursor.js';

const REFERENCE = new RegExp(String.raw`&(?:(#\d+|#x[\da-fA-F]+|${NAME});)?`, 'g');
const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const USE_IMPORT = 'Move the shared beans to a document of their own, and <import> it.';

/** Why a reference cannot be replaced. Its name is left out, as it may be part of a password. */
type Fault = readonly [message: string, remedy: string];

/** The entities of one document. */
export class Entities {
  readonly #cursor: Cursor;
  /** An external entity has no text. */
  readonly #declared = new Map<string, string | undefined>();
  readonly #sizes = new Map<string, number | Fault>();
  #expanded = 0;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  declare(name: string, literal: string | undefined): void {
    if (this.#declared.has(name)) return;
    const text = literal?.replace(REFERENCE, (whole, inner?: string) => characterOf(inner) ?? whole);
    this.#declared.set(name, text);
  }

  /** Reports the bad references in text found at `offset`, and measures the others before any is expanded. */
  check(text: string, offset: number): void {
    for (const { 0: whole, 1: name, index } of text.matchAll(REFERENCE)) {
      const exceed = (message: string): never =>
        this.#cursor.exceed(
          message,
          'Use placeholders in the place of entities.',
          offset + index,
          whole.length,
        );
      const size = this.#sizeOf(name, [], exceed);
      if (typeof size !== 'number') this.#cursor.complain(...size, offset + index, whole.length);
      else if (this.#declared.has(name!)) this.#expanded += size;
      if (this.#expanded > DOCUMENT_LIMITS.entityCharacters) {
        exceed(`entities expand to more than ${DOCUMENT_LIMITS.entityCharacters} characters`);
      }
    }
  }

  /** Replaces the references that `check` has passed. In an attribute, written line ends and tabs are spaces. */
  expand(text: string, inAttribute: boolean): string {
    const spaced = inAttribute ? text.replace(/[\t\n]/g, ' ') : text;
    if (!spaced.includes('&')) return spaced;
    return spaced.replace(REFERENCE, (whole, name: string = '') => {
      const isSound = typeof this.#sizes.get(name) === 'number';
      const character = PREDEFINED.get(name) ?? characterOf(name);
      return character ?? (isSound ? this.expand(this.#declared.get(name)!, inAttribute) : whole);
    });
  }

  #sizeOf(
    name: string | undefined,
    path: readonly string[],
    exceed: (message: string) => never,
  ): number | Fault {
    if (name === undefined) return ["this '&' starts no reference", "Write '&amp;' for an ampersand."];
    if (PREDEFINED.has(name) || characterOf(name) !== undefined) return 1;
    if (name.startsWith('#')) return ['this reference is to a character that XML forbids', 'Remove it.'];
    if (path.includes(name))
      return ['this entity contains itself', 'Remove the reference from its declaration.'];
    if (path.length >= DOCUMENT_LIMITS.entityNesting) {
      exceed(`entities are nested more than ${DOCUMENT_LIMITS.entityNesting} deep`);
    }
    const size = this.#sizes.get(name) ?? this.#measure(name, path, exceed);
    this.#sizes.set(name, size);
    return size;
  }

  #measure(name: string, path: readonly string[], exceed: (message: string) => never): number | Fault {
    if (!this.#declared.has(name)) {
      return [
        'this entity is not declared',
        "Write '&amp;' for an ampersand, or a character by number: '&#160;'.",
      ];
    }
    const text = this.#declared.get(name);
    if (text === undefined) return ['this entity is external, and those are never loaded', USE_IMPORT];
    if (text.includes('<')) return ['this entity holds markup, but only text is expanded', USE_IMPORT];

    // The references count too, or a tower of empty entities would be free.
    let total = text.length;
    for (const [, inner] of text.matchAll(REFERENCE)) {
      const size = this.#sizeOf(inner, [...path, name], exceed);
      if (typeof size !== 'number') return size;
      total += size;
    }
    return total;
  }
}

/** The character that `#10` or `#xA` stands for, if XML allows it. */
function characterOf(name: string | undefined): string | undefined {
  if (!name?.startsWith('#')) return undefined;
  const code = Number(`0${name.slice(1)}`);
  const isAllowed =
    code < 0x20
      ? code === 0x9 || code === 0xa || code === 0xd
      : code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
  return isAllowed ? String.fromCodePoint(code) : undefined;
}
