import { type MissingPeerError, loadPeer } from '../../../resources/peers.js';
import { CannotGetJdbcConnectionError } from '../errors.js';

export function loadLibrary<Library>(name: string, purpose: string): Promise<Library> {
  return loadPeer<Library>(name, purpose).catch(({ message, cause }: MissingPeerError) => {
    throw new CannotGetJdbcConnectionError(message, cause ? { cause } : undefined);
  });
}
