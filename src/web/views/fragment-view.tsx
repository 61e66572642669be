import type { JSX } from 'preact';
import { counted } from '../../core/limits.js';
import { viewsOf } from '../model/preview.js';
import type { Fragment } from '../protocol.js';
import { Notice } from './notices.js';
import { PreviewView } from './preview-view.js';

/** Under an error: what could be read before the fault. */
export function FragmentView({ fragment, onRefuse }: { fragment: Fragment; onRefuse(): void }): JSX.Element {
  const { preview, size } = fragment;
  // A part of a file cannot be opened, and only an image shows what it has so far.
  const [view] = viewsOf(preview).find(
    ([name]) => name !== 'file' && (name !== 'media' || preview.media?.kind === 'image'),
  ) ?? ['file'];
  const extent = size === undefined ? 'the start' : `the first ${counted(size, 'byte')}`;
  return (
    <>
      <Notice tone="caution" text={`Partial: this is only ${extent}. Copy and Download are off.`} />
      <PreviewView
        {...{ preview, view, onRefuse }}
        isFragment
        isReady={false}
        origin={fragment}
        editor={null}
      />
    </>
  );
}
