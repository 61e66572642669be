import type { JSX } from 'preact';
import type { Mode } from '../model/settings.js';
import { type Apply, chooseMode } from '../model/state.js';
import { Switch } from './controls.js';
import { Icon } from './icon.js';

const MODES = [
  ['encode', 'Encode'],
  ['decode', 'Decode'],
  ['obfuscate', 'Obfuscate'],
] as const;

export function Header({ mode, apply }: { mode: Mode; apply: Apply }): JSX.Element {
  return (
    <header class="masthead">
      <h1>
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <rect width="32" height="32" rx="8" />
          <path d="M9 12h0m7 0h0m7 0h0M9 20h0m7 0h0m7 0h0" />
        </svg>
        Sextet <small>Base64</small>
      </h1>
      <Switch label="Mode" value={mode} choices={MODES} onChange={(chosen) => apply(chooseMode(chosen))} />
      <p>
        <Icon name="lock" />
        Nothing leaves this device
      </p>
    </header>
  );
}

export function Footer(): JSX.Element {
  return (
    <footer class="small-print">
      <p>
        <strong>Base64 is not encryption.</strong> Anyone can decode it, and obfuscation only deters a glance.
      </p>
      <p>This page works offline. It remembers your settings, never your data.</p>
    </footer>
  );
}
