import { DirobjError } from "@dirobj/directory-to-object";
import assert from "node:assert/strict";
import process from "node:process";

/** Runs `call`, which must fail with our error class, and returns the error. */
export async function failure(call, code, pattern = /./) {
  let error;
  try {
    await (typeof call === "function" ? call() : call);
  } catch (caught) {
    error = caught;
  }
  assert(
    error instanceof DirobjError,
    `expected a DirobjError with the code ${code}, not ${error?.stack ?? "success"}`,
  );
  assert.equal(error.code, code, error.message);
  assert.match(error.message, pattern);
  return error;
}

/** Equal in values and in the order of keys. */
export function assertSameJson(actual, expected) {
  assert.equal(JSON.stringify(actual), JSON.stringify(expected));
}

/** Pass `onWarning` in the options, and read `codes` or `messages` afterwards. */
export function newWarnings() {
  const [codes, messages] = [[], []];
  return { codes, messages, onWarning: ({ code, message }) => void (codes.push(code), messages.push(message)) };
}

/** Fixed, so that a run can be repeated. `DIROBJ_SEED` and `DIROBJ_RUNS` ask for another, or a longer one. */
export function seeded(runs) {
  return { seed: Number(process.env.DIROBJ_SEED ?? 20_261_218), numRuns: Number(process.env.DIROBJ_RUNS ?? runs) };
}
