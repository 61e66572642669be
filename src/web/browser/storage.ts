import { DEFAULT_SETTINGS, type Settings } from '../model/settings.js';
import { parseSettings, serialiseSettings } from '../model/stored-settings.js';

const KEY = 'sextet.settings';

export function loadSettings(): Settings {
  try {
    return parseSettings(localStorage.getItem(KEY));
  } catch {
    // Where storage is blocked, even naming it throws.
    return DEFAULT_SETTINGS;
  }
}

export function saveSettings(settings: Settings): void {
  try {
    localStorage.setItem(KEY, serialiseSettings(settings));
  } catch {
    // Blocked or full: the settings last until the page is closed.
  }
}
