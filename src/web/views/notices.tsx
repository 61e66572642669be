import type { ComponentChildren, JSX } from 'preact';
import { Icon } from './icon.js';

interface NoticeProps {
  readonly tone: 'plain' | 'offer' | 'caution';
  readonly text: string;
  readonly children?: ComponentChildren;
}

export function Notice({ tone, text, children }: NoticeProps): JSX.Element {
  return (
    <div class={`notice ${tone}`}>
      <Icon name={tone === 'caution' ? 'alert' : 'info'} />
      <p>{text}</p>
      {children}
    </div>
  );
}

/** The counts along the foot of a pane. */
export function Figures(props: {
  label: string;
  figures: readonly string[];
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="pane-foot">
      <ul class="figures" aria-label={props.label}>
        {props.figures.map((figure, index) => (
          <li key={index}>{figure}</li>
        ))}
      </ul>
      {props.children}
    </div>
  );
}
