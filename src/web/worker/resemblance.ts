import { SextetError } from '../../core/errors.js';
import { KIB } from '../../core/limits.js';
import { openInput } from '../../jobs/decode/decode-job.js';
import { sourceOf } from '../../jobs/feed.js';
import { utf8 } from '../../text/utf8.js';
import { nextLayer } from '../../values/layers.js';
import type { Payload, Result } from '../protocol.js';
import { sampleOf } from './previews.js';
import { jsonView, type Sample, textOf } from './text-views.js';

const LOOKED_AT = 64 * KIB;

/** A document that only holds a token is as likely meant for encoding, so the token must stand nearly alone. */
async function envelopeOf(text: string): Promise<Result['resembles']> {
  if (text.length < 16 || text.trim().split(/\s+/, 4).length > 3) return undefined;
  try {
    const { envelope } = await openInput(sourceOf(text), {}, () => {});
    return envelope === 'jwt' || envelope === 'data-uri' ? envelope : undefined;
  } catch (error) {
    if (error instanceof SextetError) return undefined;
    throw error;
  }
}

/** A guess to offer the user, never to act on. */
export async function resemblanceOf(input: Payload): Promise<Result['resembles']> {
  if (!('text' in input) && input.length > 1) return undefined;
  const sample: Sample =
    'text' in input
      ? { bytes: utf8(input.text.slice(0, LOOKED_AT)), isWhole: input.text.length <= LOOKED_AT }
      : await sampleOf(input[0], LOOKED_AT);
  const text = textOf(sample);
  if (text === undefined) return undefined;
  if (jsonView(text, sample.isWhole)) return 'json';
  return (await nextLayer(sample.bytes, sample.isWhole))?.startsWith('base64') ? 'base64' : envelopeOf(text);
}
