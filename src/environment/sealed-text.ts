const OPEN = '\ufdd0';
const CLOSE = '\ufdd1';
const SEAL = /\ufdd0(\d+)\ufdd1/g;
const SIMPLE_LITERAL = /^\s*(?:-?\d+(?:\.\d+)?(?:e[+-]?\d+)?|true|false)\s*$/i;

/**
 * Keeps data out of reach while the text around it is scanned. Sealed data is replaced by a numbered token
 * made of Unicode non-characters, and put back at the very end.
 */
export class Seals {
  readonly #data: string[] = [];

  seal(data: string): string {
    return `${OPEN}${this.#data.push(data) - 1}${CLOSE}`;
  }

  /** Makes text safe to mix with tokens, should it hold their marker itself. */
  admit(text: string): string {
    return text.includes(OPEN) ? text.replaceAll(OPEN, () => this.seal(OPEN)) : text;
  }

  reveal(text: string): string {
    return this.#data.length === 0
      ? text
      : text.replace(SEAL, (_, index: string) => this.#data[Number(index)]!);
  }

  /** Puts the data back into a template with `#{…}`, each piece as a literal that it cannot break out of. */
  revealInTemplate(text: string): string {
    let depth = 0;
    let quote: string | undefined;
    return text.replace(/\ufdd0(\d+)\ufdd1|#\{|[{}'"]/g, (token, index: string | undefined) => {
      if (index !== undefined) {
        const data = this.#data[Number(index)]!;
        if (quote) return data.replaceAll(quote, quote + quote);
        const literal = `'${data.replaceAll("'", "''")}'`;
        if (depth === 0) return `#{${literal}}`;
        // The spaces keep it from joining a neighbouring token.
        return ` ${SIMPLE_LITERAL.test(data) ? data : literal} `;
      }
      if (quote) quote = token === quote ? undefined : quote;
      else if (token === '#{' || (token === '{' && depth > 0)) depth++;
      else if (token === '}' && depth > 0) depth--;
      else if (depth > 0) quote = token;
      return token;
    });
  }
}
