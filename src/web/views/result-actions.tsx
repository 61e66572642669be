import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { download } from '../browser/download.js';
import { useCopy } from '../browser/use-copy.js';
import { useDeferredPress } from '../browser/use-deferred-press.js';
import { swap } from '../model/input-updates.js';
import { copyOf, isReshaped, type ViewName } from '../model/preview.js';
import type { Preview } from '../protocol.js';
import { Button } from './controls.js';
import { leadsToDecoding } from './glance-view.js';
import { Notice } from './notices.js';
import type { PartProps } from './props.js';

const NO_RESULT = { refusal: 'There is no result, so nothing was copied.' };

/** The head of the result. A button that is pressed during a job waits for that job's result. */
export function ResultActions(props: PartProps & { preview?: Preview; view: ViewName }): JSX.Element {
  const { state, apply, conversion, preview, view } = props;
  const { phase, result } = conversion;
  const ready = phase === 'complete' ? result : undefined;
  const isWorking = phase === 'working';
  const isOff = !ready && !isWorking;
  const { isCopied, refusal, copy } = useCopy(useMemo(() => [phase, ready, view], [phase, ready, view]));
  const swapping = useDeferredPress(isWorking, () => ready && apply(swap(ready)));
  const saving = useDeferredPress(isWorking, () => ready && download(ready.bytes, ready.fileName));
  const copying = useDeferredPress(isWorking, () => copy(ready ? copyOf(ready.preview, view) : NO_RESULT));
  const isText = !preview || !!preview.text || view === 'hex';
  // After a change the main action is the document's, and with a glance it is to decode.
  const isChanged = state.changed.length > 0;
  const main = isChanged || leadsToDecoding(conversion) ? undefined : isText ? 'copy' : 'download';
  const copyLabel =
    view === 'hex'
      ? 'Copy hex'
      : preview && isReshaped(preview, view)
        ? 'Copy as shown'
        : isChanged
          ? 'Copy this'
          : 'Copy';
  return (
    <>
      <div class="pane-head">
        <h2 id="result-title">Result</h2>
        <Button icon="swap" isOff={isOff} isBusy={swapping.isWaiting} onClick={swapping.press}>
          Swap
        </Button>
        <Button
          icon="download"
          look={main === 'download' ? 'primary' : 'outlined'}
          isOff={isOff}
          isBusy={saving.isWaiting}
          onClick={saving.press}
        >
          Download
        </Button>
        <Button
          icon={isCopied ? 'check' : 'copy'}
          look={main === 'copy' ? 'primary' : 'outlined'}
          isOff={isOff}
          isBusy={copying.isWaiting}
          onClick={copying.press}
        >
          {isCopied ? 'Copied' : copyLabel}
        </Button>
      </div>
      <div id="copy-status" role="status">
        {refusal && <Notice tone="caution" text={refusal} />}
        {copying.isWaiting && (
          <Notice tone="plain" text="Not copied yet: it will be when the result is ready." />
        )}
        {isCopied && <span class="unseen">Copied</span>}
      </div>
    </>
  );
}
