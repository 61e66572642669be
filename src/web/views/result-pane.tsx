import type { JSX, RefObject } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { CHARSET_CHOICES } from '../model/charsets.js';
import { type Input, isDraft, isEmpty, subjectOf } from '../model/input.js';
import { takeSample } from '../model/input-updates.js';
import {
  isReshaped,
  isTypable,
  textIn,
  typableViewOf,
  type ViewName,
  viewOf,
  viewsOf,
} from '../model/preview.js';
import { whyReadOnly } from '../model/read-only.js';
import { SHOWPIECE } from '../model/samples.js';
import { chooseOutline, chooseView, type Reading, read } from '../model/state.js';
import { targetOf } from '../model/value-change.js';
import { capitalised, LABELS, statisticsOf } from '../model/wording.js';
import { type Findings, OUTLINE_LABELS, type Preview } from '../protocol.js';
import { Invitation, Refusal, wholeOf } from './change-bars.js';
import { Button, Select, Switch } from './controls.js';
import type { EditorHandle } from './editor.js';
import { Notes, Trail } from './findings.js';
import { FragmentView } from './fragment-view.js';
import { GlanceView, leadsToDecoding } from './glance-view.js';
import { Icon } from './icon.js';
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
  /** The input is still being searched for what it would decode to. */
  readonly isGlancing: boolean;
  /** Absent unless the result is a value that can be changed. */
  onChangeValue?(value: Input, view?: ViewName): void;
  onJump(): void;
  onDecodeInstead(): void;
}

interface ShownProps extends ResultPaneProps {
  readonly preview?: Preview;
  readonly view: ViewName;
}

const OUTLINE_CHOICES = [
  ['', 'Automatic'] as const,
  ...Object.entries(OUTLINE_LABELS).filter(([name]) => name !== 'xml'),
];

function ViewBar({ state, apply, conversion, preview, view }: ShownProps): JSX.Element | null {
  if (!preview?.description) return null;
  const { settings, reading } = state;
  // Text that is being typed keeps its view, though it is broken at times.
  const choices = viewsOf(state.change?.view ? { ...preview, [view]: preview.text } : preview);
  if (choices.length < 2) return null;
  const isToken = !!conversion.result?.token && (!!state.change || !!preview.json);
  const isDecoded = settings.mode === 'decode' && !!preview.hex && !isToken;
  const mayBeTree =
    !!reading.outline || (!preview.form && !preview.media && !preview.archive && view !== 'text');
  return (
    <div class="view-bar">
      <Switch label="View" choices={choices} value={view} onChange={(name) => apply(chooseView(name))} />
      {isToken && (
        <p>
          <Icon name="pencil" />
          Edit it, and a key signs it again.
        </p>
      )}
      {isDecoded && mayBeTree && (
        <Select
          label={LABELS.view}
          choices={OUTLINE_CHOICES}
          value={reading.outline ?? ''}
          onChange={(name) => apply(chooseOutline((name || undefined) as Reading['outline']))}
        />
      )}
      {isDecoded && (view === 'json' || view === 'text' || view === 'file') && (
        <Select
          label={LABELS.charset}
          choices={CHARSET_CHOICES}
          value={reading.charset}
          isFaulty={!!preview.textFault}
          onChange={(charset) => apply(read({ charset }))}
        />
      )}
    </div>
  );
}

/** What the user should know of the view, which may be less than the bytes or a guess at them. */
function cautionOn({ textFault, guess, outline }: Preview, view: ViewName): string | undefined {
  if (view === 'outline' && outline?.fault) return `Not all could be read: ${outline.fault}`;
  if (textFault) return capitalised(textFault);
  if (!guess || guess.isDeclared || (view !== 'text' && view !== 'json')) return undefined;
  return guess.isCut
    ? 'Read as UTF-8, which is a guess: it is cut in the middle of a character, shown as \ufffd.'
    : 'This is not UTF-8. Read as windows-1252 (Latin-1), which is a guess; “Charset” has others.';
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

/** How deep the claims lie in what is shown: a whole token has them one level further in than a segment does. */
function claimDepthOf({ result, list }: Findings): number | undefined {
  if (!result?.token) return undefined;
  return list?.values.some(({ key, isSigned }) => isSigned && list.selected === `key ${key}`) ? 1 : 2;
}

function Body(props: ShownProps & { onRefuse(): void }): JSX.Element {
  const { state, conversion, preview, view, apply, editor, onChangeValue, onRefuse } = props;
  const value = state.change?.value;
  const typed = value && isDraft(value) ? value : undefined;
  const { phase, problem, result, start } = conversion;
  const origin = useMemo(
    () => ({}),
    [subjectOf(state.change?.before ?? state.input), conversion.list?.selected, state.reading.peel, view],
  );
  if (problem) {
    // A value that is too large to be read twice has shown its start on the way.
    const fragment =
      conversion.fragment ?? (start && state.settings.mode === 'decode' ? { preview: start } : undefined);
    return (
      <>
        <ProblemView {...props} problem={problem} />
        {fragment && <FragmentView {...{ fragment, onRefuse }} />}
      </>
    );
  }
  if (preview)
    return (
      <PreviewView
        {...{ preview, view, result, origin, editor, typed, onRefuse }}
        onType={
          onChangeValue && (typed || isTypable(preview, view))
            ? (draft) => onChangeValue(draft, view)
            : undefined
        }
        claimDepth={claimDepthOf(conversion)}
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
  const { phase, result, problem, start, progress, glance, isStale } = conversion;
  const preview = problem ? undefined : (result?.preview ?? start);
  const target = state.change ?? targetOf(state, conversion);
  const view = state.change?.view ?? (preview ? viewOf(preview, state.view, !!target) : 'text');
  const props = { ...given, preview, view };
  const isSearchable = !!state.change?.view || (!!preview && textIn(preview, view)?.isCut === false);
  const caution = preview && cautionOn(preview, view);
  const shown = useMemo(() => ({}), [result, problem, view]);
  const [refused, setRefused] = useState<object>();
  const isWhole = target?.item === 'document';
  return (
    <section
      id="result"
      class={isStale && !state.change?.view ? 'pane stale' : 'pane'}
      aria-labelledby="result-title"
      data-state={phase}
      data-glance={given.isGlancing ? 'working' : undefined}
      data-preview={preview && !isStale ? 'shown' : undefined}
    >
      <ResultActions {...props} />
      {glance && settings.mode === 'encode' && (
        <GlanceView glance={glance} isMain={leadsToDecoding(conversion)} onDecode={given.onDecodeInstead} />
      )}
      <Trail {...props} />
      {target && !result?.token && (
        <Invitation
          what={isWhole ? 'any value here' : 'this value'}
          isTypableHere={!!state.change?.view || (!!preview && isTypable(preview, view))}
          otherView={preview && typableViewOf(preview)}
          onFile={isWhole ? undefined : (file) => given.onChangeValue?.([file])}
        />
      )}
      {result?.token && <TokenView token={result.token} />}
      <Notes {...given} />
      <ViewBar {...props} />
      {caution && <Notice tone="caution" text={caution} />}
      <div class="outcome">
        <Body {...props} onRefuse={() => setRefused(shown)} />
      </div>
      <div id="read-only" role="status">
        {refused === shown && <Notice tone="caution" text={whyReadOnly(state, conversion, preview ?? {})} />}
      </div>
      <Refusal problem={result?.refusal} whole={wholeOf(conversion)} />
      {settings.mode === 'obfuscate' && !settings.undo && result && <UndoSnippet steps={settings.steps} />}
      {phase === 'working' && progress !== undefined && !isStale ? (
        <Progress fraction={progress} onCancel={conversion.cancel} />
      ) : (
        result && (
          <Figures label="Statistics" figures={statisticsOf(result)}>
            {isReshaped(result.preview, view) && <span>Download gives the exact bytes, not this view</span>}
            {isSearchable && (
              <Button icon="search" label="Search the result" onClick={() => editor.current?.search()} />
            )}
          </Figures>
        )
      )}
    </section>
  );
}
