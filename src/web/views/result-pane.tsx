import type { JSX, RefObject } from 'preact';
import { useMemo } from 'preact/hooks';
import { CHARSET_CHOICES } from '../model/charsets.js';
import { type Input, isDraft, isEmpty, subjectOf } from '../model/input.js';
import { takeSample } from '../model/input-updates.js';
import { isTypable, type ViewName, viewOf, viewsOf } from '../model/preview.js';
import { SHOWPIECE } from '../model/samples.js';
import { chooseView, read } from '../model/state.js';
import { targetOf } from '../model/value-change.js';
import { capitalised, LABELS, statisticsOf } from '../model/wording.js';
import type { Preview } from '../protocol.js';
import { Invitation, Refusal } from './change-bars.js';
import { Button, Select, Switch } from './controls.js';
import type { EditorHandle } from './editor.js';
import { Notes, Trail } from './findings.js';
import { Figures, Notice } from './notices.js';
import { PreviewView } from './preview-view.js';
import { ProblemView } from './problem-view.js';
import type { PartProps } from './props.js';
import { ResultActions } from './result-actions.js';
import { TokenView } from './token-view.js';
import { UndoSnippet } from './undo-snippet.js';
import { Welcome } from './welcome.js';

interface ResultPaneProps extends PartProps {
  readonly editor: RefObject<EditorHandle | null>;
  /** What the user must fill in before there can be a result. */
  readonly missing?: string;
  /** Absent unless the result is a value that can be changed. */
  onChangeValue?(value: Input, view?: ViewName): void;
  onJump(): void;
}

interface ShownProps extends ResultPaneProps {
  readonly preview?: Preview;
  readonly view: ViewName;
}

function ViewBar({ state, apply, preview, view }: ShownProps): JSX.Element | null {
  if (!preview?.description) return null;
  // JSON that is being typed keeps its view, though it is broken at times.
  const choices = viewsOf(view === 'json' ? { ...preview, json: preview.text } : preview);
  const isAboutText = view === 'json' || view === 'text' || view === 'file';
  return (
    <div class="view-bar">
      <Switch label="View" choices={choices} value={view} onChange={(name) => apply(chooseView(name))} />
      {state.settings.mode === 'decode' && isAboutText && (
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

function Body(props: ShownProps): JSX.Element {
  const { state, conversion, preview, view, apply, editor, onChangeValue } = props;
  const value = state.change?.value;
  const typed = value && isDraft(value) ? value : undefined;
  const { phase, problem, result } = conversion;
  const origin = useMemo(
    () => ({}),
    [subjectOf(state.change?.before ?? state.input), conversion.list?.selected, state.reading.peel, view],
  );
  if (problem) return <ProblemView {...props} problem={problem} />;
  if (preview)
    return (
      <PreviewView
        {...{ preview, view, result, origin, editor, typed }}
        onType={
          onChangeValue && (typed || isTypable(preview, view))
            ? (draft) => onChangeValue(draft, view)
            : undefined
        }
        isReady={phase === 'complete'}
      />
    );
  if (isEmpty(state.input) && state.settings.mode !== 'obfuscate' && !props.missing)
    return <Welcome onTry={() => apply(takeSample(SHOWPIECE))} />;
  if (phase !== 'cancelled')
    return (
      <p class="card">
        {phase === 'empty' ? (props.missing ?? 'The result appears here as you type.') : 'Working…'}
      </p>
    );
  return (
    <div class="card">
      <p role="status">Cancelled. Nothing was kept.</p>
      <Button look="outlined" onClick={() => apply(read({}))}>
        Start again
      </Button>
    </div>
  );
}

export function ResultPane(given: ResultPaneProps): JSX.Element {
  const { state, conversion, editor } = given;
  const { settings } = state;
  const { phase, result, problem, start, progress, isStale } = conversion;
  const preview = problem ? undefined : (result?.preview ?? start);
  const isChangeable = !!state.change || !!targetOf(state, conversion);
  const view = state.change?.view ?? (preview ? viewOf(preview, state.view, isChangeable) : 'text');
  const isTypableIn = (name: ViewName): boolean =>
    !!state.change?.view || (!!preview && isTypable(preview, name));
  const way = isTypableIn(view) ? 'here' : isTypableIn('text') ? 'text' : 'file';
  const props = { ...given, preview, view };
  const isSearchable = (view === 'json' || view === 'text' || view === 'hex') && !preview?.[view]?.isCut;
  return (
    <section
      id="result"
      class={isStale && !state.change?.view ? 'pane stale' : 'pane'}
      aria-labelledby="result-title"
      data-state={phase}
      data-preview={preview && !isStale ? 'shown' : undefined}
    >
      <ResultActions {...props} />
      <Trail {...props} />
      {isChangeable && <Invitation way={way} onFile={(file) => given.onChangeValue?.([file])} />}
      {result?.token && <TokenView {...given} token={result.token} />}
      <Notes notes={result?.notes ?? []} envelope={settings.as} />
      <ViewBar {...props} />
      {preview?.textFault && <Notice tone="caution" text={capitalised(preview.textFault)} />}
      <div class="outcome">
        <Body {...props} />
      </div>
      <Refusal problem={result?.refusal} />
      {settings.mode === 'obfuscate' && !settings.undo && result && <UndoSnippet steps={settings.steps} />}
      {phase === 'working' && progress !== undefined && !isStale ? (
        <Progress fraction={progress} onCancel={conversion.cancel} />
      ) : (
        result && (
          <Figures label="Statistics" figures={statisticsOf(result)}>
            {isSearchable && (
              <Button icon="search" label="Search the result" onClick={() => editor.current?.search()} />
            )}
          </Figures>
        )
      )}
    </section>
  );
}
