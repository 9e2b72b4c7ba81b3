import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

export async function until(condition) {
  while (!condition()) await sleep(5);
}

/** Starts to read a response. `upTo(text)` reads until the body has that text, and gives all of it so far. */
export async function reading(url) {
  const [response] = await once(get(url, { agent: false }), 'response');
  const chunks = response.setEncoding('utf8')[Symbol.asyncIterator]();
  let text = '';
  async function upTo(wanted) {
    while (wanted === undefined || !text.includes(wanted)) {
      const { done, value } = await chunks.next();
      if (done) break;
      text += value;
    }
    return text;
  }
  return { headers: response.headers, upTo, hangUp: () => response.destroy() };
}
