import type { JSX } from 'preact';
import { counted } from '../../core/limits.js';
import type { Findings, Glance } from '../protocol.js';
import { Button } from './controls.js';
import { Thumbnail } from './media-view.js';

const KEYS = /Mac|iP/.test(navigator.platform) ? '⌘ Enter' : 'Ctrl Enter';

function headingOf({ title, count, hasMore }: Glance): string {
  if (!title && count === 1) return 'This Base64 decodes to';
  const extent = `${hasMore ? 'at least ' : ''}${counted(count, 'value')}`;
  return `${title ?? 'Text'}, with ${extent} to decode`;
}

/** JSON that was asked for and read is most likely meant for encoding, whatever it holds. */
export function leadsToDecoding({ glance, result }: Findings): boolean {
  return !!glance && result?.savedByMinifying === undefined;
}

/** Above the result of an encoding whose input may have been meant for decoding. */
export function GlanceView({
  glance,
  isMain,
  onDecode,
}: {
  glance: Glance;
  isMain: boolean;
  onDecode(): void;
}): JSX.Element {
  const { values, count } = glance;
  return (
    <div class="glance">
      <div>
        <p role="status">{headingOf(glance)}</p>
        <kbd>{KEYS}</kbd>
        <Button look={isMain ? 'primary' : 'outlined'} onClick={onDecode}>
          Decode it
        </Button>
      </div>
      <ul aria-label="What it decodes to" class={count === 1 ? 'alone' : undefined}>
        {values.map(({ label, glimpse, thumbnail }, index) => (
          <li key={index}>
            {count > 1 && (
              <span class="row-label">
                <bdi>{label}</bdi>
              </span>
            )}
            {thumbnail && <Thumbnail blob={thumbnail} />}
            <bdi>{glimpse}</bdi>
          </li>
        ))}
      </ul>
    </div>
  );
}
