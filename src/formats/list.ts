import { OptionError } from '../core/options.js';
import { basicAuth } from './basic-auth.js';
import { css } from './css.js';
import { dataUri } from './data-uri.js';
import { env } from './env.js';
import { html } from './html.js';
import { quoted } from './input-text.js';
import { json } from './json.js';
import { jwt } from './jwt.js';
import { k8sSecret } from './k8s-secret.js';
import { mime } from './mime.js';
import { pem } from './pem.js';
import { query } from './query.js';
import { raw } from './raw.js';
import type { Envelope, Input } from './types.js';

/** In the order of the help and the menus. Of two readers that are equally sure, the earlier reads. */
export const ENVELOPES = [
  raw,
  dataUri,
  html,
  css,
  mime,
  pem,
  json,
  k8sSecret,
  env,
  query,
  basicAuth,
  jwt,
] as const;

export type EnvelopeName = (typeof ENVELOPES)[number]['name'];

/** `option` is the one that gave the name, for the error. */
export function envelopeNamed(name: string, option: 'as' | 'from'): Envelope {
  const envelope = ENVELOPES.find((candidate) => candidate.name === name);
  if (envelope) return envelope;
  const names = ENVELOPES.filter(({ writer }) => writer || option === 'from').map((known) => known.name);
  throw new OptionError(
    option,
    `there is no envelope ${quoted(String(name))}`,
    `choose from ${names.join(', ')}`,
  );
}

export function detectEnvelope(input: Input): Envelope {
  const confidences: number[] = ENVELOPES.map(({ reader }) => reader.detect(input));
  return ENVELOPES[confidences.indexOf(Math.max(...confidences))];
}
