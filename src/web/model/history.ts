// One Undo for everything: first the editor's own steps, then the input that this one replaced.

import { redo as redoEdit, undoDepth, undo as undoEdit } from '@codemirror/commands';
import type { StateCommand } from '@codemirror/state';
import { isDraft } from './input.js';
import type { Scene, State } from './state.js';

/** Each scene may hold a large result, which the browser cannot free until it is let go. */
const MOST_SCENES = 30;

function sceneOf({ past, future, ...scene }: State): Scene {
  return scene;
}

/** The same state, with itself as the scene that Undo goes back to. */
export function remembered(state: State): State {
  return { ...state, past: [...state.past, sceneOf(state)].slice(-MOST_SCENES), future: [] };
}

function afterCommand(state: State, command: StateCommand): State | undefined {
  const { change } = state;
  const input = change?.value ?? state.input;
  if (!isDraft(input)) return undefined;
  let next: State | undefined;
  command({
    state: input.editor,
    dispatch({ state: editor }) {
      const edited = { ...input, editor };
      // Undoing a value's first edit is undoing the whole change.
      if (!change) next = { ...state, input: edited };
      else if (undoDepth(editor) > 0) next = { ...state, change: { ...change, value: edited } };
    },
  });
  return next;
}

export function canUndo({ input, past }: State): boolean {
  return past.length > 0 || (isDraft(input) && undoDepth(input.editor) > 0);
}

export function undo(state: State): State {
  const { past, future } = state;
  const scene = past.at(-1);
  return (
    afterCommand(state, undoEdit) ??
    (scene ? { ...scene, past: past.slice(0, -1), future: [sceneOf(state), ...future] } : state)
  );
}

export function redo(state: State): State {
  const [scene, ...future] = state.future;
  return (
    afterCommand(state, redoEdit) ??
    (scene ? { ...scene, past: [...state.past, sceneOf(state)], future } : state)
  );
}
