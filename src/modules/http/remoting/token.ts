import { createHash, timingSafeEqual } from 'node:crypto';

/** An empty one is most likely a variable that was not set, and must not pass for none. */
export function checkedToken(token: string): string {
  if (typeof token === 'string' && /^[\x21-\x7e]+$/.test(token)) return token;
  throw new TypeError('The token is empty, or has a space or what is not ASCII. Give a long random one.');
}

/** Tests Authorization headers, in a time that says nothing of the token. */
export function bearerTest(token: string): (header: string | undefined) => boolean {
  const expected = digestOf(checkedToken(token));
  return (header = '') => timingSafeEqual(digestOf(/^Bearer +(\S+)$/i.exec(header)?.[1] ?? ''), expected);
}

function digestOf(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
