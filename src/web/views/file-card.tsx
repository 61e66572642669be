import type { ComponentChildren, JSX } from 'preact';
import { Icon } from './icon.js';

export function FileCard(props: {
  title: string;
  detail: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="card">
      <span class="card-icon">
        <Icon name="file" />
      </span>
      <bdi class="card-title">{props.title}</bdi>
      <p>{props.detail}</p>
      {props.children}
    </div>
  );
}

/** Says which file the pane below it shows. */
export function FileStrip({ name, children }: { name: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="file-strip">
      <Icon name="file" />
      <bdi>{name}</bdi>
      <span>{children}</span>
    </div>
  );
}
