import type { JSX } from 'preact';
import { useCopy } from '../browser/use-copy.js';
import type { Command } from '../model/command.js';
import { Button } from './controls.js';

export function CommandLine({ line: command, remark }: Command): JSX.Element {
  const { isCopied, refusal, copy } = useCopy(command);
  return (
    <section class="command" aria-labelledby="command-title">
      <h2 id="command-title">In a terminal</h2>
      <code id="command">
        {/* In pieces, so that no line ends between the dashes and the name of a flag. */}
        {command.split(/(?<= )(?=--)/).map((piece, index) => (
          <span key={index}>{piece}</span>
        ))}
      </code>
      <span role="status">{refusal ?? (isCopied ? 'Copied' : remark)}</span>
      <Button
        icon={isCopied ? 'check' : 'copy'}
        label="Copy the command"
        onClick={() => copy({ text: command })}
      />
    </section>
  );
}
