import type { Site } from '../values/site.js';

const SECRET_NAME = /pass|pwd|secret|token|key|auth|credential/i;

/** Whether a value is a secret, by its place or by its name. */
export function isSecret({ format }: Site, key: string): boolean {
  return format === 'k8s-secret' || SECRET_NAME.test(key);
}

/** Whether a key names a file of settings or of users, which ends in a newline even if it has one line. */
export function isFileOfLines(key: string): boolean {
  return /(?:\.(?:ini|conf|cnf|cfg|properties|env|toml)|htpasswd|pgpass|npmrc|netrc)$/i.test(key);
}
