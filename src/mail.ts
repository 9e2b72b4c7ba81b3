// Applications and compiled modules load this, so it must import nothing of planning.
export {
  MailAuthenticationError,
  MailError,
  MailPreparationError,
  MailSendError,
} from './modules/mail/errors.js';
export { SimpleMailMessage } from './modules/mail/message.js';
export type {
  MailAddress,
  MailAttachment,
  MailSender,
  MimeMessage,
  SentMail,
} from './modules/mail/message.js';
export { SmtpMailSender } from './modules/mail/sender.js';
export type { MailSettings } from './modules/mail/settings.js';
