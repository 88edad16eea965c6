export const PROBLEM = 1;
export const WRONG_USE = 2;
export const INTERRUPTED = 130;

export const isConflict = (message: string): boolean => message.includes("git conflict markers");

/** Ends the command with a message and no stack trace. */
export class Failure extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode: number = PROBLEM) {
    super(message);
    this.exitCode = exitCode;
  }
}
