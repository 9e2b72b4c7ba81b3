export function isBrokerUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname, pathname, search, hash, username, password } = new URL(text);
  if (protocol === 'memory:') return /^memory:[\w.-]*$/.test(text);
  try {
    decodeURIComponent(`${username}:${password}`);
  } catch {
    return false;
  }
  // An @ further on means that a character of the password was taken for the end of the host.
  return (
    /^amqps?:$/.test(protocol) && hostname !== '' && hash === '' && !`${pathname}${search}`.includes('@')
  );
}

/** Without the user and the password. */
export function addressOf({ protocol, host, pathname }: URL): string {
  return `${protocol}${host && '//'}${host}${pathname}`;
}
