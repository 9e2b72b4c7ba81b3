import type { RedirectAttributes } from 'beanwire/web';
import type { Owner } from '../model/owner.js';

/** Redirects to an owner's page, which shows the message once, in the visitor's language. */
export function backTo(owner: Owner, redirect: RedirectAttributes, code: string, name: string): string {
  redirect.addFlashAttribute('notice', { codes: [code], arguments: [name] });
  return `redirect:/owners/${owner.id}`;
}
