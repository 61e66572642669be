import type { JSX } from 'preact';
import { read } from '../model/state.js';
import { capitalised, foldedControlIn, reworded } from '../model/wording.js';
import { Button } from './controls.js';
import { Icon } from './icon.js';
import { Notice } from './notices.js';
import type { PartProps } from './props.js';

export function Trail({ state: { reading }, apply, conversion }: PartProps): JSX.Element | null {
  const { trail, nextLayer } = conversion.result ?? {};
  if (!trail) return null;
  const { peel } = reading;
  const { isStale } = conversion;
  return (
    <div class="trail">
      <ol aria-label="What was found">
        {trail.map((name, index) => (
          <li key={index}>
            {index > 0 && <Icon name="right" />}
            <bdi>{name}</bdi>
          </li>
        ))}
      </ol>
      {(nextLayer || peel > 0) && (
        // One button that changes its label and action, so that the focus stays when the last layer is off.
        <Button
          icon="layers"
          look={nextLayer ? 'outlined' : 'quiet'}
          isOff={isStale}
          onClick={() => apply(read({ peel: nextLayer ? peel + 1 : 0 }))}
        >
          {nextLayer ? `Peel ${nextLayer}` : 'Put the layers back'}
        </Button>
      )}
    </div>
  );
}

/** The way to a control that `text` names, if it is folded away. */
export function ShowControl({ text, showControl }: PartProps & { text: string }): JSX.Element | null {
  const label = foldedControlIn(text);
  return label ? (
    <Button look="outlined" onClick={() => showControl(label)}>
      Show “{label}”
    </Button>
  ) : null;
}

export function Notes(props: PartProps): JSX.Element {
  const { state, conversion } = props;
  return (
    <div id="notes" role="status">
      {conversion.result?.notes.map(({ code, message }) => {
        const text = capitalised(reworded(message, state.settings.as));
        return (
          <Notice
            key={message}
            tone={code === 'repair' || code === 'selection' ? 'plain' : 'caution'}
            text={text}
          >
            <ShowControl {...props} text={text} />
          </Notice>
        );
      })}
    </div>
  );
}
