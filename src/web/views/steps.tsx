import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatSize } from '../../core/limits.js';
import { MENUS } from '../model/menus.js';
import { MOST_STEPS } from '../model/settings.js';
import { set } from '../model/state.js';
import { misplacedStepOf, moved, placeFor } from '../model/step-order.js';
import { needsNoLibrary } from '../model/undo-snippet.js';
import { Button } from './controls.js';
import { Icon } from './icon.js';
import type { PartProps } from './props.js';

/** Which of a step's buttons takes the focus after a change, and what a screen reader is told. */
interface Aftermath {
  readonly index: number;
  readonly button: number;
  readonly news: string;
}

const [EARLIER, LATER, REMOVE] = [0, 1, 2];

/** A menu would add a step at each arrow key, so the choices are buttons. */
function StepPicker({ onPick, isOff }: { onPick(name: string): void; isOff: boolean }): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const steps = MENUS.steps.filter(({ name }) => showsAll || needsNoLibrary(name));
  return (
    <div class="chips">
      <span>Add a step</span>
      {steps.map(({ name, summary }) => (
        <button
          key={name}
          type="button"
          class="chip"
          title={summary}
          aria-label={`Add ${name}`}
          aria-disabled={isOff || undefined}
          onClick={() => isOff || onPick(name)}
        >
          + {name}
        </button>
      ))}
      <button type="button" class="chip" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
        {showsAll ? 'Fewer' : 'Others…'}
      </button>
    </div>
  );
}

export function Steps({ state: { settings }, apply, conversion }: PartProps): JSX.Element {
  const { steps, undo } = settings;
  const list = useRef<HTMLOListElement>(null);
  const [aftermath, setAftermath] = useState<Partial<Aftermath>>({});
  useLayoutEffect(() => {
    const { index, button = 0 } = aftermath;
    if (index !== undefined) list.current?.children[index]?.querySelectorAll('button')[button].focus();
  }, [aftermath]);

  const change = (next: readonly string[], after: Partial<Aftermath>): void => {
    apply(set({ steps: next }));
    setAftermath(after);
  };
  const move = (from: number, to: number): void =>
    change(moved(steps, from, to), {
      index: to,
      button: to < from ? EARLIER : LATER,
      news: `${steps[from]} is now step ${to + 1}`,
    });
  const remove = (index: number): void =>
    change(steps.toSpliced(index, 1), {
      index: Math.min(index, steps.length - 2),
      button: REMOVE,
      news: `${steps[index]} removed`,
    });
  const add = (name: string): void => {
    const index = placeFor(name, steps);
    change(steps.toSpliced(index, 0, name), { news: `${name} added as step ${index + 1}` });
  };
  const misplaced = misplacedStepOf(conversion.problem, settings);
  const sizes = conversion.result?.stepSizes ?? [];

  return (
    <div class="pipeline">
      <ol ref={list} class="steps" aria-label="Steps">
        {steps.map((name, index) => {
          const ran = sizes[undo ? steps.length - 1 - index : index];
          return (
            <li key={index}>
              {index > 0 && <Icon name={undo ? 'backwards' : 'forwards'} />}
              <div class={index === misplaced ? 'step faulty' : 'step'}>
                <span class="step-name">{name}</span>
                <span class="step-size">{ran?.step === name ? formatSize(ran.size) : '–'}</span>
                <Button
                  icon="left"
                  label={`Move ${name} earlier`}
                  isOff={index === 0}
                  onClick={() => move(index, index - 1)}
                />
                <Button
                  icon="right"
                  label={`Move ${name} later`}
                  isOff={index === steps.length - 1}
                  onClick={() => move(index, index + 1)}
                />
                <Button
                  icon="close"
                  label={`Remove ${name}`}
                  isOff={steps.length === 1}
                  onClick={() => remove(index)}
                />
              </div>
            </li>
          );
        })}
      </ol>
      <StepPicker isOff={steps.length >= MOST_STEPS} onPick={add} />
      <span class="unseen" role="status">
        {aftermath.news}
      </span>
    </div>
  );
}
