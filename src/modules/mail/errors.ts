/** The base of the errors of sending mail. None of them holds the password. */
export class MailError extends Error {
  override name = 'MailError';
}

/** A message is malformed, or its template failed. Nothing was sent. */
export class MailPreparationError extends MailError {
  override name = 'MailPreparationError';
}

export interface RefusedRecipient {
  readonly address: string;
  /** The server's answer, such as `550 No such user`. */
  readonly response: string;
}

interface Outcome {
  readonly accepted?: readonly string[];
  readonly refused?: readonly RefusedRecipient[];
  readonly temporary?: boolean;
}

/** The server could not be reached, or it refused the message or some of its recipients. */
export class MailSendError extends MailError {
  override name = 'MailSendError';
  /** Those who get the message all the same. Leave them out of a second attempt. */
  readonly accepted: readonly string[];
  readonly refused: readonly RefusedRecipient[];
  /** Whether a later attempt may succeed. */
  readonly temporary: boolean;

  constructor(message: string, { accepted = [], refused = [], temporary = false }: Outcome = {}) {
    super(message);
    this.accepted = accepted;
    this.refused = refused;
    this.temporary = temporary;
  }
}

export class MailAuthenticationError extends MailSendError {
  override name = 'MailAuthenticationError';
}
