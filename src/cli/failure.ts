/** A failure that is already worded for the user. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly hint?: string,
    readonly exitCode: 1 | 2 = 1,
  ) {
    super(message);
  }
}

export function wrongUsage(message: string, hint?: string): Failure {
  return new Failure(message, hint, 2);
}

/** The reader has gone, as `head` does once it has enough. Not a failure. */
export class ClosedPipe extends Error {}

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Words a system call's error: `action` is "cannot read a.txt". */
export function systemFailure(action: string, error: unknown, hint?: string): unknown {
  if (!(error instanceof Error) || !('syscall' in error)) return error;
  const reason =
    systemCode(error) === 'EISDIR'
      ? 'it is a directory'
      : (/^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message);
  return new Failure(`${action}: ${reason}`, hint);
}

/** Runs system calls, and words their failure. */
export function attempt<T>(action: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw systemFailure(action, error);
  }
}
