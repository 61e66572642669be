import type { JSX } from 'preact';

/** The start of a text, which cannot be selected: cut Base64 is still valid, and would pass for all of it. */
export function StartView({ text, kind = 'text' }: { text: string; kind?: string }): JSX.Element {
  return (
    <div class="start-frame">
      <pre class={`start ${kind}`} data-text={text} />
    </div>
  );
}
