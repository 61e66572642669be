import { render } from 'preact';
import { Converter } from './browser/converter.js';
import { keepFocus } from './browser/focus.js';
import { keepForOffline } from './browser/offline.js';
import { App } from './views/app.js';

render(<App converter={new Converter()} />, document.body);
keepFocus();
keepForOffline();
