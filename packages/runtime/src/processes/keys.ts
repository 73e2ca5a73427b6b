import { createPrivateKey, createPublicKey, hkdfSync, randomBytes } from 'node:crypto';

/** What comes before the 32 bytes of an X25519 secret in PKCS #8 (RFC 8410). */
const X25519_PREFIX = Buffer.from('302e020100300506032b656e04220420', 'hex');

export const createKey = (): string => randomBytes(32).toString('hex');

export interface KeyPair {
  readonly secretKey: Buffer;
  readonly publicKey: Buffer;
}

/** All who know the key arrive at the same CURVE pair for a role, so no public key has to travel. */
export function deriveKeyPair(key: string, role: 'server' | 'client'): KeyPair {
  const secretKey = Buffer.from(hkdfSync('sha256', key, 'firemesh', role, 32));
  const pair = createPrivateKey({ key: Buffer.concat([X25519_PREFIX, secretKey]), format: 'der', type: 'pkcs8' });
  return { secretKey, publicKey: createPublicKey(pair).export({ format: 'der', type: 'spki' }).subarray(-32) };
}
