export interface Mailer {
  send(text: string): void;
}

export class SmtpMailer implements Mailer {
  constructor() {
    throw new Error('The real mailer was built.');
  }

  send(_text: string): void {}
}
