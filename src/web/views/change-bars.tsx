import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { counted } from '../../core/limits.js';
import { download } from '../browser/download.js';
import { useCopy } from '../browser/use-copy.js';
import { useDeferredPress } from '../browser/use-deferred-press.js';
import { blobOf } from '../exact-text.js';
import { exactOf } from '../model/draft.js';
import { isDraft, namesOf } from '../model/input.js';
import { isChanging } from '../model/value-change.js';
import { reworded } from '../model/wording.js';
import type { Findings, Problem } from '../protocol.js';
import { Button } from './controls.js';
import { FileButton } from './file-button.js';
import { Icon } from './icon.js';
import { Notice } from './notices.js';
import type { PartProps } from './props.js';

const MOST_NAMED = 2;

/** What the input is called when it takes a change. */
export function wholeOf({ result, list }: Findings): string {
  return result?.token && list?.documentTitle ? 'the token' : 'the document';
}

/** Under the document, once a value in it has been changed. */
export function ChangedBar({ state, conversion }: PartProps): JSX.Element {
  const { input, changed, change } = state;
  const whole = wholeOf(conversion);
  const isPending = isChanging(state);
  const isRefused = !!change && !isPending && !conversion.result?.document;
  const { isCopied, refusal, copy } = useCopy(useMemo(() => [input, change], [input, change]));
  const copying = useDeferredPress(isPending, () => {
    if (isRefused) copy({ refusal: 'The change was refused, so nothing was copied.' });
    else if (isDraft(input)) copy({ text: exactOf(input).text });
  });
  const saving = useDeferredPress(isPending, () => {
    if (!isRefused)
      download(isDraft(input) ? blobOf(exactOf(input)) : input[0], namesOf(input)[0] ?? 'document.txt');
  });
  const what = changed.length > MOST_NAMED ? counted(changed.length, 'value') : changed.join(' and ');
  return (
    <div class="change-bar done">
      <Icon name={isRefused ? 'alert' : 'check'} />
      <p role="status">
        {refusal ??
          (isRefused ? (
            `Your last change is not in ${whole}.`
          ) : (
            <>
              Changed <bdi>{what}</bdi>.
            </>
          ))}
      </p>
      <div>
        <Button
          icon="download"
          label={isDraft(input) ? `Download ${whole}` : undefined}
          look={isDraft(input) ? 'outlined' : 'primary'}
          isOff={isRefused}
          isBusy={saving.isWaiting}
          onClick={saving.press}
        >
          {!isDraft(input) && `Download ${whole}`}
        </Button>
        {isDraft(input) && (
          <Button
            icon={isCopied ? 'check' : 'copy'}
            look="primary"
            isOff={isRefused}
            isBusy={copying.isWaiting}
            onClick={copying.press}
          >
            {isCopied ? 'Copied' : `Copy ${whole}`}
          </Button>
        )}
      </div>
    </div>
  );
}

interface InvitationProps {
  /** "this value". */
  readonly what: string;
  readonly isTypableHere: boolean;
  /** The label of another view in which it can be typed over. */
  readonly otherView?: string;
  onFile?(file: File): void;
}

/** Above a result that can be changed: by typing in this view or another, or only by a file. */
export function Invitation({ what, isTypableHere, otherView, onFile }: InvitationProps): JSX.Element {
  const action = isTypableHere
    ? `Edit ${what}`
    : otherView
      ? `Edit ${what} under ${otherView}`
      : `Replace ${what}`;
  return (
    <div class="change-bar invitation">
      <Icon name="pencil" />
      <p>{`${action}, and the document follows.`}</p>
      {onFile && (
        <FileButton id="value-file" onFiles={([file]) => onFile(file)}>
          Use a file
        </FileButton>
      )}
    </div>
  );
}

export function Refusal({ problem, whole }: { problem?: Problem; whole: string }): JSX.Element {
  // JSON is broken at most keystrokes, and its hints are for JSON that was pasted.
  const hint = problem?.hint && problem.code !== 'invalid-json' ? `; ${problem.hint}` : '';
  const place = problem?.line ? `on line ${problem.line}, ` : '';
  return (
    <div id="refusal" role="status">
      {problem && (
        <Notice tone="caution" text={`Not in ${whole}: ${place}${reworded(problem.message + hint, 'raw')}`} />
      )}
    </div>
  );
}
