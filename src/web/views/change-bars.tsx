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
import type { Problem } from '../protocol.js';
import { Button } from './controls.js';
import { FileButton } from './file-button.js';
import { Icon } from './icon.js';
import { Notice } from './notices.js';
import type { PartProps } from './props.js';

const MOST_NAMED = 2;

/** Under the document, once a value in it has been changed. */
export function ChangedBar({ state, conversion }: PartProps): JSX.Element {
  const { input, changed, change } = state;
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
            'Your last change is not in the document.'
          ) : (
            <>
              Changed <bdi>{what}</bdi>.
            </>
          ))}
      </p>
      <div>
        <Button
          icon="download"
          label="Download the document"
          look="outlined"
          isOff={isRefused}
          isBusy={saving.isWaiting}
          onClick={saving.press}
        />
        {isDraft(input) && (
          <Button
            icon={isCopied ? 'check' : 'copy'}
            look="primary"
            isOff={isRefused}
            isBusy={copying.isWaiting}
            onClick={copying.press}
          >
            {isCopied ? 'Copied' : 'Copy the document'}
          </Button>
        )}
      </div>
    </div>
  );
}

const INVITATIONS = {
  here: 'Edit this value, and the document follows.',
  text: 'Edit this value under Text, and the document follows.',
  file: 'Replace this value, and the document follows.',
};

/** Above a value that can be changed: by typing in this view, by typing in the text view, or only by a file. */
export function Invitation({
  way,
  onFile,
}: {
  way: keyof typeof INVITATIONS;
  onFile(file: File): void;
}): JSX.Element {
  return (
    <div class="change-bar invitation">
      <Icon name="pencil" />
      <p>{INVITATIONS[way]}</p>
      <FileButton id="value-file" onFiles={([file]) => onFile(file)}>
        Use a file
      </FileButton>
    </div>
  );
}

export function Refusal({ problem }: { problem?: Problem }): JSX.Element {
  // JSON is broken at most keystrokes, and its hints are for JSON that was pasted.
  const hint = problem?.hint && problem.code !== 'invalid-json' ? `; ${problem.hint}` : '';
  return (
    <div id="refusal" role="status">
      {problem && (
        <Notice tone="caution" text={`Not in the document: ${reworded(problem.message + hint, 'raw')}`} />
      )}
    </div>
  );
}
