import type { JSX } from 'preact';
import { formatSize } from '../../core/limits.js';
import { download } from '../browser/download.js';
import type { ViewName } from '../model/preview.js';
import { capitalised } from '../model/wording.js';
import type { Preview, Result } from '../protocol.js';
import { Button, PRIVATE_TEXT } from './controls.js';
import { FileCard } from './held-input.js';
import { ImageView } from './image-view.js';

interface PreviewProps {
  readonly preview: Preview;
  readonly view: ViewName;
  /** Absent while only the start is known. */
  readonly result?: Result;
  readonly isReady: boolean;
}

function BinaryCard({ preview, result, isReady }: PreviewProps): JSX.Element {
  return (
    <FileCard
      title={capitalised(preview.description ?? 'binary data')}
      detail={result ? formatSize(result.bytes.size) : 'Still being written…'}
    >
      {result && (
        <Button
          icon="download"
          look="outlined"
          isOff={!isReady}
          onClick={() => download(result.bytes, result.fileName)}
        >
          Save <bdi>{result.fileName}</bdi>
        </Button>
      )}
    </FileCard>
  );
}

export function PreviewView(props: PreviewProps): JSX.Element {
  const { preview, view } = props;
  if (view === 'image' && preview.image)
    return <ImageView image={preview.image} fallback={<BinaryCard {...props} />} />;
  const text = view === 'image' || view === 'file' ? undefined : preview[view];
  if (!text) return <BinaryCard {...props} />;
  return (
    <>
      <textarea
        {...PRIVATE_TEXT}
        key={view}
        id="output"
        class={`text ${preview.description ? view : 'encoded'}`}
        aria-label="Output"
        readOnly
        value={text.shown}
      />
      {text.isCut && <p class="aside">Only the start is shown. Download gives all of it.</p>}
    </>
  );
}
