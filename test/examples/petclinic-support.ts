import { join } from 'node:path';
import { IOC, ROOT, start } from '../support/project.js';

export const FOLDER = join(ROOT, 'examples/petclinic');
export const DOCUMENT = join(FOLDER, 'beans.xml');
export const OWNER = { name: 'Zoe Trial', city: 'Testbury', phone: '555-0199', email: 'zoe@example.com' };
export const VISIT = { vetId: 1, treatment: 'checkup', day: '2999-05-14', starts: '09:30' };

/** Starts a clinic in a process of its own, on a free port. */
export async function openClinic({ args = [IOC, 'run', DOCUMENT], env = {} } = {}) {
  const { child, output, printed, ended } = start(ROOT, args, { SERVER_PORT: '0', ...env });
  await printed('Listening on');
  const greeting = output.stderr;
  const [managementUrl, url] = greeting.match(/http:\S+/g);
  return {
    url,
    health: async () => (await fetch(`${managementUrl}/health`)).json(),
    async api(path, method = 'GET', body = undefined, headers = {}) {
      const response = await fetch(`${url}/api${path}`, {
        method,
        headers: { ...(body && { 'content-type': 'application/json' }), ...headers },
        body: JSON.stringify(body),
      });
      const text = await response.text();
      return {
        status: response.status,
        location: response.headers.get('location'),
        body: text && JSON.parse(text),
      };
    },
    /** Throws unless it ends in order, having printed nothing but its addresses. */
    async close() {
      child.kill('SIGTERM');
      const { status, stderr } = await ended;
      if (status !== 0 || stderr !== greeting || greeting.trim().split('\n').length > 2)
        throw new Error(`It ended with ${status}:\n${stderr}`);
    },
  };
}

/** Asks for pages as a browser does: with its cookies, and the CSRF token of the last form that it saw. */
export function visitor(language = 'en') {
  const cookies = new Map();
  let token = '';
  return async (clinic, path, form = undefined) => {
    const response = await fetch(clinic.url + path, {
      redirect: 'manual',
      headers: { accept: 'text/html', 'accept-language': language, cookie: [...cookies.values()].join('; ') },
      ...(form && { method: 'POST', body: new URLSearchParams({ _csrf: token, ...form }) }),
    });
    for (const cookie of response.headers.getSetCookie())
      cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
    const html = await response.text();
    token = /name="_csrf" value="([^"]+)"/.exec(html)?.[1] ?? token;
    return { status: response.status, location: response.headers.get('location'), html };
  };
}

export function recentOwners({ html }) {
  return [...html.matchAll(/<a class="tag" href="[^"]+">([^<]+)/g)].map(([, name]) => name);
}

/** Sends bookings that all overlap, at once and to each clinic in turn, and gives their statuses in order. */
export async function raceForVet(clinics, day) {
  const bookings = Array.from({ length: 12 }, (_, index) => {
    const visit = { ...VISIT, day, treatment: 'dental', starts: ['10:00', '10:15', '10:45'][index % 3] };
    return clinics[index % clinics.length].api(`/pets/${index + 1}/visits`, 'POST', visit);
  });
  return (await Promise.all(bookings)).map(({ status }) => status).sort();
}
