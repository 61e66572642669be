import { KIB } from '../../core/limits.js';
import { OptionError } from '../../core/options.js';
import { quoted } from '../../core/wording.js';
import { noteLength } from '../cautions.js';
import type { Format, Writer } from '../types.js';
import { isAssignedName, NAME_RULE, NEW_NAME } from './assignments.js';
import { detectVariables } from './detection.js';

/** Linux's MAX_ARG_STRLEN, less the zero byte that ends the string. */
const LONGEST_VARIABLE = 128 * KIB - 1;

export const envWriter: Writer = {
  fields: { name: { label: 'Variable', example: 'CONFIG_B64', isRequired: true } },
  fixed: { wrap: 0, lineEnding: '\n' },
  extension: 'env',
  check({ name = '' }) {
    if (!NEW_NAME.test(name))
      throw new OptionError('name', `${quoted(name)} is not a variable name`, NAME_RULE);
  },
  frame(part, settings, note) {
    const { name = '' } = settings;
    noteLength(
      part,
      settings,
      `${name}=`,
      LONGEST_VARIABLE,
      'so Linux cannot start a program with this variable set',
      note,
    );
    // Where the line could be taken for plain Base64, a comment marks it as a variable. Quotes would not do,
    // because Docker's `--env-file` keeps them in the value.
    const comment = part.head.length > 0 && isAssignedName(name) ? '' : '# Base64\n';
    return { before: `${comment}${name}=`, after: '\n' };
  },
};

export const env: Format<'env'> = {
  name: 'env',
  title: 'Environment variable',
  summary: 'NAME=value for a shell, dotenv or --env-file; --name is the variable',
  writer: envWriter,
  reader: {
    offer: { fieldNoun: 'variable', takesOnlyField: true },
    manner: { atPause: 'goes-on', stops: 'in-records' },
    detect: detectVariables,
    load: async () => (await import('./variables.js')).scanVariables,
  },
};
