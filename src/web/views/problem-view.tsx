import type { JSX } from 'preact';
import type { Choice } from '../../core/errors.js';
import { formatCount } from '../../core/limits.js';
import type { Excerpt } from '../../text/locator.js';
import { isDraft } from '../model/input.js';
import { SIGNED } from '../model/menus.js';
import { choose, chooseMode, read, type State, set, type Update } from '../model/state.js';
import { misplacedStepOf, moved } from '../model/step-order.js';
import { capitalised, reworded, skipLabelOf } from '../model/wording.js';
import type { Problem } from '../protocol.js';
import { Button } from './controls.js';
import { ShowControl } from './findings.js';
import { Icon } from './icon.js';
import type { PartProps } from './props.js';

/** Characters shown on each side of a fault. */
const CONTEXT = 28;

function FaultyLine({ excerpt }: { excerpt: Excerpt }): JSX.Element {
  const before = [...excerpt.before.trimStart()];
  const [faulty, ...after] = excerpt.after;
  return (
    <p class="excerpt">
      {before.length > CONTEXT && '…'}
      {before.slice(-CONTEXT).join('')}
      <mark>{faulty}</mark>
      {after.slice(0, CONTEXT).join('')}
      {after.length > CONTEXT && '…'}
    </p>
  );
}

/** A way out when it may be the request that is wrong, and not the input. */
function detourOf(
  { code, choices }: Problem,
  { settings, reading }: State,
): [label: string, update: Update] | undefined {
  if (reading.peel > 0) return ['Leave this layer on', read({ peel: reading.peel - 1 })];
  if (settings.mode === 'encode' && settings.as !== SIGNED && code === 'invalid-json')
    return ['Encode it as it is', set({ format: 'plain' })];
  const isNotBase64 = code === 'invalid-character' || code === 'not-found' || code === 'truncated';
  if (settings.mode === 'decode' && isNotBase64 && !choices)
    return ['Encode it instead', chooseMode('encode')];
  return undefined;
}

function skipOf({ code }: Problem, { settings, reading: { answer, peel } }: State): Choice | undefined {
  const { mode, strict, from, pick, fromCodec } = settings;
  const isPossible = mode === 'decode' && !strict && !pick && peel === 0 && ['', 'raw'].includes(from);
  if (!isPossible || code !== 'invalid-character' || answer?.ignoreGarbage) return undefined;
  return { label: skipLabelOf(answer?.codec ?? fromCodec), options: { ignoreGarbage: true } };
}

function WrongOrder({ index, state, apply }: PartProps & { index: number }): JSX.Element {
  const { steps } = state.settings;
  const name = steps[index];
  return (
    <div class="problem question">
      <Icon name="alert" />
      <div role="alert">
        <h3>The steps are in an order that cannot work</h3>
        <p class="hint">
          “{name}” cannot read what “{steps[index - 1]}” writes. The input is not at fault.
        </p>
      </div>
      <div class="ways">
        <Button look="outlined" onClick={() => apply(set({ steps: moved(steps, index, 0) }))}>
          Make {name} the first step
        </Button>
      </div>
    </div>
  );
}

export function ProblemView(props: PartProps & { problem: Problem; onJump(): void }): JSX.Element {
  const { problem, state, apply, conversion, onJump } = props;
  const misplaced = misplacedStepOf(problem, state.settings);
  if (misplaced !== undefined) return <WrongOrder {...props} index={misplaced} />;
  const { message, hint, choices = [], fileName, line, column = 1, offset, excerpt } = problem;
  const worded = (text: string): string => capitalised(reworded(text, state.settings.as));
  const place = [fileName, line && `Line ${formatCount(line)}, column ${formatCount(column)}`].filter(
    Boolean,
  );
  const isAboutKeyFiles = problem.code === 'invalid-key' && hint?.includes('--');
  const isQuestion = problem.code === 'ambiguous';
  const skip = conversion.hasEnvelope ? undefined : skipOf(problem, state);
  const ways = skip ? [...choices, skip] : choices;
  const detour = conversion.fragment && state.reading.peel === 0 ? undefined : detourOf(problem, state);
  return (
    <div class={isQuestion ? 'problem question' : 'problem'}>
      <Icon name="alert" />
      <div role="alert">
        <h3>{worded(message)}</h3>
        {place.length > 0 && <p class="place">{place.join(' · ')}</p>}
        {excerpt && excerpt.before + excerpt.after !== '' && <FaultyLine excerpt={excerpt} />}
        {hint && !isAboutKeyFiles && (
          <p class="hint">{isQuestion && choices.length > 1 ? 'Which did you mean?' : worded(hint)}</p>
        )}
      </div>
      <div class="ways">
        {ways.map((choice) => (
          <Button key={choice.label} look="outlined" onClick={() => apply(choose(choice))}>
            {choice.label}
          </Button>
        ))}
        {offset !== undefined && isDraft(state.input) && (
          <Button look={ways.length > 0 ? 'quiet' : 'outlined'} onClick={onJump}>
            Show in the input
          </Button>
        )}
        {hint && !isQuestion && ways.length === 0 && <ShowControl {...props} text={worded(hint)} />}
        {detour && <Button onClick={() => apply(detour[1])}>{detour[0]}</Button>}
      </div>
    </div>
  );
}
