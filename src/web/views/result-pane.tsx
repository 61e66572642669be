import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { download } from '../browser/download.js';
import { useCopy } from '../browser/use-copy.js';
import { CHARSET_CHOICES } from '../model/charsets.js';
import { copyOf, VIEW_LABELS, type ViewName, viewsOf } from '../model/preview.js';
import { read, swap } from '../model/state.js';
import { capitalised, LABELS, statisticsOf } from '../model/wording.js';
import type { Preview } from '../protocol.js';
import { Button, Select, Switch } from './controls.js';
import { Notes, Trail } from './findings.js';
import { Figures, Notice } from './notices.js';
import { PreviewView } from './preview-view.js';
import { ProblemView } from './problem-view.js';
import type { PartProps } from './props.js';

interface ResultPaneProps extends PartProps {
  readonly preview?: Preview;
  readonly view: ViewName;
  setView(view: ViewName): void;
  onJump(): void;
}

function ViewBar({ state, apply, preview, view, setView }: ResultPaneProps): JSX.Element | null {
  if (!preview?.description) return null;
  const choices = viewsOf(preview).map((name) => [name, VIEW_LABELS[name]] as const);
  return (
    <div class="view-bar">
      <Switch label="View" choices={choices} value={view} onChange={setView} />
      {state.settings.mode === 'decode' && view !== 'image' && view !== 'hex' && (
        <Select
          label={LABELS.charset}
          choices={CHARSET_CHOICES}
          value={state.reading.charset}
          isFaulty={!!preview.textFault}
          onChange={(charset) => apply(read({ charset }))}
        />
      )}
    </div>
  );
}

function Progress({ fraction, onCancel }: { fraction: number; onCancel(): void }): JSX.Element {
  return (
    <div class="progress">
      <progress aria-label="Progress" value={fraction} />
      <span>{Math.floor(fraction * 100)}%</span>
      <Button look="outlined" onClick={onCancel}>
        Cancel
      </Button>
    </div>
  );
}

function Body(props: ResultPaneProps): JSX.Element {
  const { conversion, preview, view, apply } = props;
  const { phase, problem, result } = conversion;
  if (problem) return <ProblemView {...props} problem={problem} />;
  if (preview) return <PreviewView {...{ preview, view, result }} isReady={phase === 'complete'} />;
  if (phase !== 'cancelled')
    return <p class="card">{phase === 'empty' ? 'The result appears here as you type.' : 'Working…'}</p>;
  return (
    <div class="card">
      <p role="status">Cancelled. Nothing was kept.</p>
      <Button look="outlined" onClick={() => apply(read({}))}>
        Start again
      </Button>
    </div>
  );
}

export function ResultPane(props: ResultPaneProps): JSX.Element {
  const { state, apply, conversion, preview, view } = props;
  const { phase, result, progress, isStale } = conversion;
  const ready = phase === 'complete' ? result : undefined;
  const { isCopied, refusal, copy } = useCopy(useMemo(() => [ready, view], [ready, view]));
  const isText = !preview || !!preview.text;
  return (
    <section
      id="result"
      class={isStale ? 'pane stale' : 'pane'}
      aria-labelledby="result-title"
      data-state={phase}
      data-preview={preview && !isStale ? 'shown' : undefined}
    >
      <div class="pane-head">
        <h2 id="result-title">Result</h2>
        <Button icon="swap" isOff={!ready} onClick={() => ready && apply(swap(ready))}>
          Swap
        </Button>
        <Button
          icon="download"
          look={isText ? 'outlined' : 'primary'}
          isOff={!ready}
          onClick={() => ready && download(ready.bytes, ready.fileName)}
        >
          Download
        </Button>
        <Button
          icon={isCopied ? 'check' : 'copy'}
          look={isText ? 'primary' : 'outlined'}
          isOff={!ready}
          onClick={() => ready && copy(copyOf(ready.preview, view))}
        >
          {isCopied ? 'Copied' : 'Copy'}
        </Button>
      </div>
      <div id="copy-status" role="status">
        {refusal ? <Notice tone="caution" text={refusal} /> : isCopied && <span class="unseen">Copied</span>}
      </div>

      <Trail {...props} />
      <Notes notes={result?.notes ?? []} envelope={state.settings.as} />
      <ViewBar {...props} />
      {preview?.textFault && <Notice tone="caution" text={capitalised(preview.textFault)} />}
      <div class="outcome">
        <Body {...props} />
      </div>
      {phase === 'working' && progress !== undefined && !isStale ? (
        <Progress fraction={progress} onCancel={conversion.cancel} />
      ) : (
        <Figures label="Statistics" figures={result ? statisticsOf(result) : []} />
      )}
    </section>
  );
}
