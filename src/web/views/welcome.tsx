import type { JSX } from 'preact';
import { Button } from './controls.js';

/** Fills the result's pane while there is no input. */
export function Welcome({ onTry }: { onTry(): void }): JSX.Element {
  return (
    <div class="card welcome">
      <p>The result appears here as you type.</p>
      <div>
        <h3>Change Base64 where it lives</h3>
        <p>
          Paste a whole document into Decode. Edit any value in it as plain text, and no other byte changes.
        </p>
        <Button icon="pencil" look="outlined" onClick={onTry}>
          Try it on a sample
        </Button>
      </div>
    </div>
  );
}
