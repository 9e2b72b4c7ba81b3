/** A value does not convert. The value may be a secret, so nothing here quotes it. */
export class ConversionError extends Error {
  override name = 'ConversionError';
  /** A phrase such as "a number" or "one of 'RED' or 'GREEN'". */
  readonly expected: string;
  readonly remedy: string;
  /** The part of the value that is at fault, such as `[1]` or `.port`. Empty for the whole. */
  readonly at: string;

  constructor(expected: string, remedy: string, at: string = '') {
    super(`Expected ${expected}${at === '' ? '' : ` at ${at}`}. ${remedy}`);
    this.expected = expected;
    this.remedy = remedy;
    this.at = at;
  }
}
