// Several files, each converted by itself, as one archive.

import { SextetError } from '../../core/errors.js';
import { formatCount } from '../../core/limits.js';
import type { Note } from '../../core/notes.js';
import type { Source } from '../../jobs/types.js';
import type { Result, Task } from '../protocol.js';
import { archive, type Member } from './archive.js';
import { decodeAll } from './decode.js';
import { encode } from './encode.js';
import { runSteps } from './pipeline.js';
import type { Run } from './run.js';
import { folderOf } from './sources.js';
import { sign } from './token.js';

async function membersOf(source: Source, task: Task, run: Run): Promise<Member[]> {
  if (task.kind === 'decode') return decodeAll(source, task, run);
  if (task.kind === 'sign') return [await sign(source, task, run)];
  return [
    await (task.kind === 'encode' ? encode([source], task, run, false) : runSteps(source, task, run, false)),
  ];
}

function noteOn(path: string, { message, line, column }: SextetError): Note {
  const place = line ? ` at line ${line}, column ${column}` : '';
  return { code: 'caution', message: `left out ${path}${place}: ${message}` };
}

/** A file that fails is left out and named, as a folder often has strays. If all fail, the first is the problem. */
export async function convertEach(files: readonly File[], task: Task, run: Run): Promise<Result> {
  const members: Member[] = [];
  const failures: { path: string; error: SextetError }[] = [];
  const notes: Note[] = [];
  for (const [index, source] of run.sourcesOf(files).entries()) {
    const path = files[index].name;
    run.path = path;
    try {
      // The rest of a result is not kept: its preview may be megabytes.
      for (const { bytes, fileName } of await membersOf(source, task, run))
        members.push({ bytes, fileName: folderOf(path) + fileName });
      notes.push(...run.notes.all().map((note) => ({ ...note, message: `in ${path}, ${note.message}` })));
    } catch (error) {
      if (!(error instanceof SextetError)) throw error;
      run.discard();
      failures.push({ path, error });
    }
    run.notes.clear();
  }
  const isEmpty = failures.length === files.length;
  run.path = isEmpty ? failures[0].path : undefined;
  if (isEmpty) throw failures[0].error;
  if (failures.length > 0) {
    const share = `${formatCount(failures.length)} of the ${formatCount(files.length)} files`;
    run.notes.add({ code: 'caution', message: `the archive lacks ${share}` });
  }
  for (const { path, error } of failures) run.notes.add(noteOn(path, error));
  notes.forEach(run.notes.add);
  return archive(members, run);
}
