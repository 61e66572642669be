import type { JSX } from 'preact';
import { useCopy } from '../browser/use-copy.js';
import { MENUS } from '../model/menus.js';
import { undoSnippetOf } from '../model/undo-snippet.js';
import { Button } from './controls.js';

/** For whoever receives the obfuscated text. */
export function UndoSnippet({ steps }: { steps: readonly string[] }): JSX.Element {
  const code = undoSnippetOf(steps, !!MENUS.steps.find(({ name }) => name === steps.at(-1))?.writesText);
  const { isCopied, refusal, copy } = useCopy(code);
  return (
    <section class="snippet" aria-labelledby="snippet-title">
      <div>
        <h3 id="snippet-title">Undo it in a browser</h3>
        <span role="status">{refusal ?? (isCopied && 'Copied')}</span>
        <Button
          icon={isCopied ? 'check' : 'copy'}
          label="Copy the code"
          onClick={() => copy({ text: code })}
        />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <pre id="snippet" tabIndex={0}>
        {code}
      </pre>
    </section>
  );
}
